"""Work the Draw page as a visitor would."""

from playwright.sync_api import expect

from bandits import Problem, generate


class Drawing:
    def __init__(self, page, server=None):
        self.page = page
        self.root = page.locator(".editor")
        self.surface = self.root.locator(".surface")
        self.verdict = self.root.locator(".verdict")
        if server:
            page.goto(f"{server}/draw")
        self.settle()

    def settle(self):
        """Wait until the server has taken every edit and the result is painted."""
        expect(self.root).to_be_visible()
        self.painted()
        expect(self.page.locator(".editor[data-arms]:not([data-waiting])")).to_be_visible()

    def painted(self):
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def choose(self, title, arms):
        self.tab("Gallery")
        self.page.locator("button.card", has_text=title).click()
        expect(self.root).to_have_attribute("data-arms", str(arms))
        self.settle()

    def generate(self, shape, arms):
        self.tab("Generate")
        self.page.get_by_role("radio", name=shape).click()
        size = self.page.get_by_role("spinbutton", name="Arms", exact=True)
        size.fill(str(arms))
        size.press("Enter")
        expect(self.page.locator(".preview")).to_contain_text(f"{arms:,} arm")
        self.page.get_by_role("button", name="Use this problem").click()
        expect(self.root).to_have_attribute("data-arms", str(arms))
        self.settle()

    def spot(self, across, down):
        box = self.surface.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def centre(self, locator):
        self.painted()
        x, y, width, height = locator.evaluate(
            "e => { const b = e.getBoundingClientRect(); return [b.x, b.y, b.width, b.height] }"
        )
        return x + width / 2, y + height / 2

    def arm(self, name):
        return self.centre(self.root.locator(f'.arm[data-arm="{name}"] circle'))

    def handle(self, name, kind):
        self.page.mouse.move(*self.arm(name))
        return self.centre(self.root.locator(f'[data-handle="{kind}"] circle').first)

    def drag(self, start, end):
        mouse = self.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=4)
        mouse.up()

    def swipe(self, *frames):
        """Each frame holds a point for each finger."""
        screen = self.page.context.new_cdp_session(self.page)
        kinds = ["Start", *["Move"] * (len(frames) - 1), "End"]
        for kind, frame in zip(kinds, (*frames, []), strict=True):
            points = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(frame)]
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    def join(self, name, other):
        self.drag(self.handle(name, "join"), self.arm(other))

    def cell(self, column, name):
        return self.root.get_by_label(f"{column} of arm {name}", exact=True)

    def type(self, column, name, text):
        self.cell(column, name).fill(text)
        self.page.keyboard.press("Enter")

    def column(self, kind):
        self.settle()
        return self.root.locator(f"td .{kind}").evaluate_all("cells => cells.map(c => c.value)")

    def means(self):
        return [float(text) for text in self.column("mean")]

    def marked(self, mark):
        self.settle()
        arms = self.root.locator(f'.arm[data-mark="{mark}"]')
        return arms.evaluate_all("arms => arms.map(arm => arm.dataset.arm)")

    def open(self, path):
        self.tab("Open and save")
        self.page.locator("input[type=file]").set_input_files(path)
        self.page.get_by_role("button", name="Use this problem").click()
        self.settle()


def dense_hill(arms=2000, reach=25):
    """A ring whose arms are joined to the next `reach`: 50,000 edges, and no given layout."""
    edges = [(arm, (arm + step) % arms) for arm in range(arms) for step in range(1, reach + 1)]
    return Problem(generate("ring", arms).means, edges)
