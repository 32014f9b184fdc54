"""The drawing editor, used by mouse or by finger."""

from ruamel.yaml import YAML


class Sketching:
    def __init__(self, page, touch=False):
        self.page, self.touch = page, touch

    @property
    def problem(self):
        self.settle()
        return YAML(typ="safe").load(self.page.input_value("#text"))

    def settle(self):
        self.page.wait_for_selector("#sheet:not([aria-busy=true])")

    def take(self, tool):
        button = self.page.get_by_role("group", name="Tools").get_by_role("button", name=tool)
        button.tap() if self.touch else button.click()

    def node(self, name):
        """Where it is on the screen, as a complex number with y down."""
        self.settle()
        self.page.locator("#sheet").scroll_into_view_if_needed()
        box = self.page.locator(f'[data-node="{name}"] circle').bounding_box()
        return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def between(self, first, second, share):
        """On the line of two nodes. A share above 1 lies beyond the second."""
        start = self.node(first)
        return start + (self.node(second) - start) * share

    def tap(self, point):
        (self.page.touchscreen.tap if self.touch else self.page.mouse.click)(point.real, point.imag)

    def drag(self, start, end):
        if not self.touch:
            self.page.mouse.move(start.real, start.imag)
            self.page.mouse.down()
            self.page.mouse.move(end.real, end.imag, steps=3)
            self.page.mouse.up()
            return
        tools = self.page.context.new_cdp_session(self.page)
        for kind, point in (("touchStart", start), ("touchMove", (start + end) / 2), ("touchMove", end)):
            tools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": point.real, "y": point.imag}]})
        self.page.wait_for_timeout(300)  # or it is a fling, and the next tap only stops that
        tools.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def type(self, label, value):
        self.settle()
        box = self.page.locator("#part-fields").get_by_label(label)
        box.fill(value)
        box.press("Enter")
