"""A Chromium that outlives a test, and gives each test the page of a new visitor.

Most of a load goes on compiling Streamlit's and Plotly's scripts. A profile on disk keeps the
compiled code, as a private context would not, and so does a renderer that stays alive.
"""

import tempfile
from urllib.parse import urlsplit

from tests.browser.harness import chromium_options, free_port

_LOCAL = ("http://localhost:", "http://127.0.0.1:", "blob:", "data:", "file:")
_STORES = "cookies,local_storage,indexeddb,cache_storage,service_workers"
_LAPTOP = {"width": 1366, "height": 768}
_HOLD_BACK_PLOTLY = "window.banditsPlotly = new Promise(() => {})"


class Chromium:
    def __init__(self, playwright, folder):
        self._playwright, self._folder = playwright, folder
        self._profiles = []
        self.faults = []

    def open(self, viewport=_LAPTOP, color_scheme=None, charts=True, **options):
        """A page that shares no storage with any other that is open."""
        free = (each for each in self._profiles if each.options == options and not each.is_used)
        if not (profile := next(free, None)):
            profile = _Profile(self._launch(options), options)
            self._profiles.append(profile)
        page = profile.open()
        page.set_viewport_size(viewport)
        if color_scheme:
            page.emulate_media(color_scheme=color_scheme)
        if not charts:
            page.add_init_script(_HOLD_BACK_PLOTLY)
        return page

    def close_pages(self):
        for profile in self._profiles:
            if profile.is_used:
                profile.clear()

    def quit(self):
        while self._profiles:
            self._profiles.pop().context.close()

    def _launch(self, options):
        settings = chromium_options() | {"viewport": _LAPTOP} | options
        settings["args"] = [*settings["args"], "--process-per-site"]
        folder = tempfile.mkdtemp(dir=self._folder)
        context = self._playwright.chromium.launch_persistent_context(folder, **settings)
        context.on("request", self._check_request)
        context.on("console", self._check_message)
        context.on("weberror", lambda error: self.faults.append(str(error.error)))
        return context

    def _check_request(self, request):
        if not request.url.startswith(_LOCAL):
            self.faults.append(f"outside request: {request.url}")

    def _check_message(self, message):
        # Under /draw and the like, Streamlit first looks for its own endpoints there.
        if message.type == "error" and "/_stcore/" not in message.location["url"]:
            self.faults.append(message.text)


class _Profile:
    def __init__(self, context, options):
        self.context, self.options, self.is_used = context, options, False
        self._origins = set()
        context.on("request", self._note_origin)
        # This empty page keeps localhost's renderer alive. Its request never leaves the browser.
        self._keeper = context.pages[0]
        self._keeper.route("**", lambda route: route.fulfill(content_type="text/html", body=""))
        self._keeper.goto(f"http://localhost:{free_port()}/")
        self._devtools = context.new_cdp_session(self._keeper)

    def _note_origin(self, request):
        if request.resource_type == "document":
            scheme, host, *_ = urlsplit(request.url)
            self._origins.add(f"{scheme}://{host}")

    def open(self):
        self.is_used = True
        self.context.set_default_timeout(30_000)
        return self.context.new_page()

    def clear(self):
        for page in self.context.pages:
            if page is not self._keeper:
                page.close()
        self.context.unroute_all(behavior="ignoreErrors")
        self.context.clear_permissions()
        self.context.set_offline(False)
        while self._origins:
            what = {"origin": self._origins.pop(), "storageTypes": _STORES}
            self._devtools.send("Storage.clearDataForOrigin", what)
        self.is_used = False
