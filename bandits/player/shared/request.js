/** The one way in which a component asks Python something without a rerun. */

import { appUrl } from "./base.js";

/** @typedef {(path: string, question: object, signal?: AbortSignal) => Promise<Response>} Requester */

/** Each component runs a copy of this module, so a replacement hangs on the window. */
const tab = /** @type {{banditsRequest?: Requester}} */ (globalThis);

/**
 * Post JSON to a route such as "/_stage/abc/frames". ui/server/json_routes.py lists the statuses.
 * @type {Requester}
 */
export const request = (path, question, signal) =>
  tab.banditsRequest?.(path, question, signal) ??
  fetch(appUrl(path), { method: "POST", body: JSON.stringify(question), signal });

/**
 * Send every component's requests here, on a page that has no server.
 * @param {Requester} requester
 */
export function answerRequestsWith(requester) {
  tab.banditsRequest = requester;
}
