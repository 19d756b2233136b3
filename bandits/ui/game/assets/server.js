/** Ask the game's routes, and remember a ticket through a reload. */

import { appUrl } from "../../../player/shared/base.js";

export const OFFLINE = "No answer from the server. Trying again…";
const TIMEOUT_MS = 6000;

/**
 * The route's answer, or null if none came and the request should be sent again.
 * @param {string} code
 * @param {"join" | "play" | "room"} route
 * @param {object} body
 * @returns {Promise<any>}
 */
export async function request(code, route, body) {
  const patience = new AbortController(); // AbortSignal.timeout came with iOS 16
  const timer = setTimeout(() => patience.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(appUrl(`/_game/${encodeURIComponent(code)}/${route}`), {
      method: "POST",
      body: JSON.stringify(body),
      signal: patience.signal,
    });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * A value in the browser's storage. Where storage is forbidden, it is lost at a reload.
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} name
 */
export function stored(storage, name) {
  /** @type {any} */
  let unsaved = null;
  return {
    get() {
      try {
        return unsaved ?? JSON.parse(window[storage].getItem(name) ?? "null");
      } catch {
        return null;
      }
    },
    /** @param {object | null} value */
    set(value) {
      try {
        window[storage].setItem(name, JSON.stringify(value));
        unsaved = null;
      } catch {
        unsaved = value;
      }
    },
  };
}
