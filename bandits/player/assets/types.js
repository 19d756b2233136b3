/** The data that Python sends (player/scene.py and player/frames.py), and the player's own state. */

/** @import { Card } from "./card.js" */

/** @typedef {{times: number[], values: number[]}} Curve */
/** @typedef {{times: number[], median: number[], low: number[], high: number[], label: string}} Band */
/** @typedef {"start" | "leader" | "scores" | "choice" | "reward"} Phase */

/**
 * The true means from one step on.
 * @typedef {object} Moment
 * @property {number} since the step of their change, or 0
 * @property {number[]} means
 * @property {number[]} best
 * @property {number[] | null} chances of each arm's payoff
 * @property {number} dragStep what a dragged mean or chance is rounded to
 * @property {string} warning
 */

/**
 * What depends on the true means of the whole run.
 * @typedef {object} WholeTruth
 * @property {Moment[]} changes
 * @property {number} mostChanges
 * @property {[number, number]} range of the means, at any step
 * @property {Curve} regret
 * @property {Curve | null} rivalRegret
 * @property {(Curve & {constant: number, constantText: string, until: number}) | null} bound
 * @property {string} note about the bound
 */

/** @typedef {Moment & WholeTruth} Truth with the first means, or in a `Picture` the present ones */

/**
 * @typedef {object} Words templates; see player/words.py
 * @property {string[]} leads
 * @property {string[]} takes
 * @property {string[][]} choices
 * @property {string[]} notes
 * @property {string} scores
 * @property {string} reward
 */

/**
 * @typedef {object} Story
 * @property {string} scoreName
 * @property {string} scoreHint
 * @property {boolean} scoresAreMeans
 * @property {boolean} lowestWins
 * @property {boolean} growsAsLog the scores that decide are near log t
 * @property {string} thresholdName
 * @property {[Phase, string][]} pseudocode
 * @property {number[]} lines the line of each rule
 * @property {string} working
 * @property {Words} words
 */

/**
 * @typedef {object} Scene
 * @property {string[]} names
 * @property {number[]} order the arms from left to right
 * @property {number} width how many arms a frame holds
 * @property {number} decimals of an estimate
 * @property {boolean} isPath
 * @property {boolean} isOverview frames hold only the arms round the leader
 * @property {[number, number][]} edges an even sample, if there are very many
 * @property {number} edgeCount
 * @property {[number, number][]} points empty for a path
 * @property {[number, number]} limits of the family's means
 * @property {number[] | null} payoffs what each arm pays, if it pays
 * @property {{sign: string, isFirst: boolean}} unit of rewards, means and regret
 * @property {number} horizon
 * @property {number} lastStep the horizon, or the pulls made so far by hand
 * @property {boolean} isManual the viewer picks the arms
 * @property {string} caption what made the run
 * @property {string} luck the seed and the run
 * @property {string} algorithm
 * @property {number | null} window how many pulls it remembers
 * @property {string | null} rival
 * @property {boolean} usesGraph
 * @property {boolean} isClass a user's own, with no first round
 * @property {boolean} hasScores false for a class with no `indices`
 * @property {Story} story
 * @property {string[] | null} bounds the empirical bounds' formulas
 * @property {Truth | null} truth
 */

/**
 * A run after `step` pulls. An arm of −1 is no arm, and a step of −1 is never.
 * The arrays have one place for each arm in `arms`. A formula adds those that its working quotes.
 * @typedef {object} Frame
 * @property {number} step
 * @property {number} leader
 * @property {number} chosen
 * @property {number} second the best candidate but for the chosen one
 * @property {number} previous the leader a step ago, if it was another
 * @property {number} last the arm just pulled
 * @property {number} reward what it paid
 * @property {number} led
 * @property {number} rule
 * @property {number} case
 * @property {number} lead
 * @property {number} threshold the score to beat
 * @property {number} nextExploration
 * @property {number} nextLeader
 * @property {number} [regret]
 * @property {number} [rivalRegret]
 * @property {number} [won] the sum of the rewards, in manual play
 * @property {number} [rivalWon]
 * @property {number[]} arms
 * @property {number[]} pulls
 * @property {number[]} [remembered] under a window, the N that the algorithm sees
 * @property {number[]} estimate
 * @property {number[]} score
 * @property {number[]} base
 * @property {number[]} rest the score less its base
 * @property {number[]} role 0 outside, 1 a candidate, 2 tied for the best score
 * @property {number[]} note its place in the words' notes
 * @property {number[]} [target] log t / KL
 * @property {number[]} [rivalPulls]
 * @property {number[]} [means] of every arm, where a user's environment moves them
 * @property {number[]} [chances] likewise
 * @property {number[]} [isBest] likewise
 * @property {number[]} [boundLeft] one place for each empirical bound
 * @property {number[]} [boundRight]
 */

/**
 * The viewer's choices that a link keeps.
 * @typedef {object} View
 * @property {string} speed
 * @property {boolean} logTime
 * @property {boolean} predict
 * @property {string[]} hidden panels
 */

/**
 * What a page with Python behind it sends beside the scene; see stage/header.py.
 * @typedef {object} Header
 * @property {string} address of the run's routes; empty while there are only recorded frames
 * @property {{step: number, name: string}} seek a new name sends the stage to the step
 * @property {View} view
 * @property {number} [lastEdit] the last that Python has applied
 * @property {Card | null} [card]
 * @property {Band | null} [band]
 * @property {string} [notice]
 * @property {string} [error] why the stage still shows an earlier run
 * @property {number} [refreshMs] when to ask for newer data, if at all
 */

/**
 * What the panels draw.
 * @typedef {object} Picture
 * @property {Scene} scene
 * @property {Frame} frame
 * @property {Phase} phase how far the step has unfolded
 * @property {number} pointed the arm under the pointer
 * @property {number[]} [quoted] arms whose numbers a card quotes
 * @property {number} decimals of an estimate
 * @property {View} view
 * @property {Band | null} band
 */

export {};
