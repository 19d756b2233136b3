/** How to join: a QR code, an address and the game's code. */

import { html, svg } from "../../../player/shared/dom.js";

/** @typedef {{address: string, url: string, qr: string[]}} Link */

const QUIET_ZONE = 4; // in modules, as the QR standard asks

/** @param {string[]} rows of 0 and 1 */
function qrCode(rows) {
  const side = rows.length + 2 * QUIET_ZONE;
  const squares = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map(
      ({ 0: { length }, index }) =>
        `M${index + QUIET_ZONE} ${y + QUIET_ZONE}h${length}v1h-${length}z`,
    ),
  );
  return svg(
    "svg",
    { class: "qr", viewBox: `0 0 ${side} ${side}`, role: "img", "aria-label": "QR code to join" },
    svg("path", { d: squares.join("") }),
  );
}

/**
 * @param {string} code
 * @param {Link[]} links a machine on several networks has several
 * @param {number} chosen
 * @param {(link: number) => void} choose
 */
export function invitation(code, links, chosen, choose) {
  const { address, url, qr } = links[chosen % links.length];
  const another = html("button", { class: "quiet", hidden: links.length < 2 }, "Another address");
  another.onclick = () => choose(chosen + 1);
  return html(
    "div",
    { class: "invitation" },
    qrCode(qr),
    html("a", { href: url, target: "_blank" }, address),
    html("p", {}, "code ", html("b", { class: "digits" }, code.replace(/^.../, "$& "))),
    another,
  );
}

export function localOnlyNotice() {
  return html(
    "p",
    { class: "notice" },
    "Phones cannot reach this server, because it listens only on this machine. ",
    "For a room, stop it and start it again with ",
    html("code", {}, "unimodal-bandits --host 0.0.0.0"),
  );
}
