/** A public host shows the dashboard in a frame, and reloads it from the outer page's address. */

const STREAMLIT_MESSAGE = "SET_QUERY_PARAM";

/** Give our query to the page around us, as Community Cloud and as Spaces each expect it. */
export function tellParent() {
  if (parent === window) return;
  const query = location.search;
  parent.postMessage({ stCommVersion: 1, type: STREAMLIT_MESSAGE, queryParams: query }, "*");
  parent.postMessage({ queryString: query }, "*");
}

/** At a page switch Streamlit tells the parent that there is no query, and echoes that to us. */
export function correctStreamlitsQuery() {
  addEventListener("message", ({ source, data }) => {
    if (source === window && data?.type === STREAMLIT_MESSAGE) tellParent();
  });
}
