/** Where the app is, which only the browser knows: a proxy may strip a prefix on the way in. */

/**
 * The full address of one of the server's routes, such as "/_stage/abc/frames".
 * @param {string} path
 */
export function appUrl(path) {
  const [opened] = performance.getEntriesByType("navigation");
  return resolve(path, opened?.name ?? location.href);
}

/**
 * Every page lies directly in the app's folder, and Streamlit finds its own files the same way.
 * @param {string} path
 * @param {string} page  The address that the tab was loaded from.
 */
export function resolve(path, page) {
  return new URL(`./${path.replace(/^\//, "")}`, page).href;
}
