"""Headless Chromium takes each kind of test, and `study analyze` reads what it downloads.

With THRUM_SCREENSHOTS=DIR, pictures of the pages are saved there.
"""

import functools
import http.server
import os
import shutil
import tempfile
import threading
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.wait import WebDriverWait
from support import FORMULA, MARKUP, Case

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --mute-audio --window-size=1100,900
--force-prefers-reduced-motion --disable-smooth-scrolling""".split()
# What the program answers for each sound, so that the CSV shows whether tokens were mixed up.
RATINGS = {"Tapes": 100, "Synth": 60, "Dull": 0}
CHOICES = {
    "real-or-synthetic": lambda clip: [int(clip["synthetic"]), int(clip["group"] == "Metal")],
    "ratings": lambda clip: [0, 1] if clip["synthetic"] else [6, 3],
}
QUESTIONS = {"level": {"ask": "How expert are you?", "options": ["Novice", "Expert"]}}


def start_chromium(profile):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + [f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Mouse:
    def __init__(self, browser):
        self.browser = browser

    def actions(self):
        return ActionChains(self.browser, duration=0)

    def press(self, element):
        element.click()

    def write(self, element, text):
        element.click()
        self.actions().send_keys(text).perform()

    def choose(self, radios, index):
        radios[index].click()

    def play(self, index):
        controls = self.browser.find_elements("css selector", ".marker, .sliders .play")
        controls[index].click()

    def rate(self, control, value):
        if control.tag_name == "input":  # the thumb's centre stops 12 pixels short of each end
            offset = round((value / 100 - 0.5) * (control.size["width"] - 24))
            self.actions().move_to_element_with_offset(control, offset, 0).click().perform()
            return
        width = self.browser.find_element("css selector", ".axis").size["width"]
        shift = round((value - int(control.get_attribute("aria-valuenow"))) / 100 * width)
        drag = self.actions().click_and_hold(control).move_by_offset(8, 0)
        drag.move_by_offset(shift - 8, 0).release().perform()


class Keyboard:
    """Reaches everything with Tab, as someone without a mouse must."""

    def __init__(self, browser):
        self.browser = browser

    def keys(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def reach(self, element):
        for _ in range(20):
            if self.browser.switch_to.active_element == element:
                return
            self.keys(Keys.TAB)
        raise AssertionError("Tab does not reach " + element.get_attribute("outerHTML"))

    def press(self, element):
        self.reach(element)
        self.keys(Keys.ENTER)

    def write(self, element, text):
        self.reach(element)
        self.keys(text)

    def choose(self, radios, index):
        self.reach(radios[0])
        self.keys(Keys.SPACE, *[Keys.ARROW_RIGHT] * index)

    def play(self, index):
        self.keys("abc"[index])

    def rate(self, control, value):
        self.reach(control)
        self.keys(*([Keys.END] if value == 100 else [Keys.HOME] + [Keys.PAGE_UP] * (value // 10)))


class BrowserTest(Case):
    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(profile.cleanup)
        cls.browser = start_chromium(profile.name)
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def wait(self, condition):
        return WebDriverWait(self.browser, 300, poll_frequency=0.1).until(lambda _: condition())

    def one(self, selector):
        return self.wait(lambda: self.all(selector))[0]

    def picture(self, name):
        if folder := os.environ.get("THRUM_SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{self._testMethodName[5:]}-{name}.png")

    def open(self, served=False):
        """The page gets a copy of `public` and nothing else."""
        site = Path(shutil.copytree(self.out / "public", self.folder / "handed out"))
        where = {"behavior": "allow", "downloadPath": str(self.out / "answers")}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", where)
        address = (site / "index.html").as_uri()
        if served:
            handler = functools.partial(QuietHandler, directory=self.folder)
            server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
            threading.Thread(target=server.serve_forever, daemon=True).start()
            self.addCleanup(server.server_close)
            self.addCleanup(server.shutdown)
            address = f"http://127.0.0.1:{server.server_port}/handed%20out/"
        self.browser.get(address)
        self.one("#next")
        return site

    def shown_clips(self):
        tokens = self.browser.execute_script(
            "return sitting.trials[sitting.step]?.clips.map((clip) => clip.token) ?? []"
        )
        clips = {clip["token"]: clip for clip in self.key()["clips"]}
        return [clips[token] for token in tokens]

    def go_on(self, hand):
        heading = self.one("h1")
        hand.press(self.one("#next"))
        self.wait(lambda: self.all("#next, #download") and self.one("h1") != heading)

    def judge(self, hand, kind, clips):
        if kind in CHOICES:
            hand.press(self.one("#play"))
            self.one("fieldset:enabled")
            for i, choice in enumerate(CHOICES[kind](clips[0])):
                hand.choose(self.all(f"[name=scale-{i}]"), choice)
            return
        for i, control in enumerate(self.all("[type=range], .marker")):
            hand.play(i)
            hand.rate(control, RATINGS[clips[i]["sound"]])

    def sit(self, hand, kind, name="Test run", comment="None"):
        hand.write(self.one("[type=text]"), name)
        hand.choose(self.all("[name=question-0]"), 1)
        self.picture("welcome")
        self.go_on(hand)
        self.picture("fresh")
        while clips := self.shown_clips():
            self.judge(hand, kind, clips)
            self.picture("judged")
            self.go_on(hand)
        hand.write(self.one("textarea"), comment)
        self.picture("comment")
        before = len(list(self.out.glob("answers/*.json")))
        self.go_on(hand)
        self.wait(lambda: len(list(self.out.glob("answers/*.json"))) > before)
        self.picture("thanks")

    def take_both_ways(self, kind, judgements, **changes):
        self.make(kind, questions=QUESTIONS, **changes)
        self.open(served=True)
        self.sit(Mouse(self.browser), kind)
        shutil.rmtree(self.folder / "handed out")
        self.open()
        self.sit(Keyboard(self.browser), kind, name="Second run")
        result = self.analyze()
        self.assertIn("Automated runs that count: 2 of 2", result.stdout)
        self.assertIn("not people", result.stdout)
        self.assertEqual(
            [row["reply: level"] for row in self.table("listeners.csv")], ["Expert"] * 2
        )
        rows = [row for row in self.table("answers.csv") if row["counts"] == "yes"]
        self.assertEqual(len(rows), 2 * judgements)
        self.assertEqual({row["source"] for row in rows}, {"automated"})
        return rows

    def test_mushra(self):
        for row in self.take_both_ways("mushra", 3, groups={"Wood": {}}):
            self.assertEqual(int(row["value"]), RATINGS[row["sound"]])

    def test_ape(self):
        groups = {"Wood": {}, "Metal": {}, "Glass": {}}
        for row in self.take_both_ways("ape", 6, groups=groups, pages_per_listener=2):
            self.assertEqual(int(row["value"]), RATINGS[row["sound"]])

    def test_real_or_synthetic(self):
        for row in self.take_both_ways("real-or-synthetic", 4, series=2, groups={"Metal": {}}):
            truth = "Synthetic" if row["sound"] == "Synth" else "Recorded"
            self.assertEqual(row["value"], "Metal" if row["scale"] == "label" else truth)

    def test_ratings(self):
        expected = {
            "Tapes": {"plausibility": 7, "variation": 4},
            "Synth": {"plausibility": 1, "variation": 2},
        }
        for row in self.take_both_ways("ratings", 4, groups={"Wood": {}}):
            self.assertEqual(int(row["value"]), expected[row["sound"]][row["scale"]])

    def test_a_page_must_be_finished_and_survives_a_reload(self):
        self.make("mushra", training=False, duration=8)
        self.open()
        hand = Mouse(self.browser)
        self.go_on(hand)
        clips = self.shown_clips()
        hand.play(0)
        # Switches in mid-clip, within one script. If A has already ended, it plays A again.
        switch = """const [a, b] = document.querySelectorAll('.sliders .play');
            if (!player.now) a.click();
            const before = player.position;
            if (before < 0.03 || before > 0.5) return null;
            b.click();
            return {position: player.position};"""
        after = self.wait(lambda: self.browser.execute_script(switch))
        self.assertGreater(after["position"], 0.02)  # B takes over where A was
        hand.rate(self.all("[type=range]")[1], 60)
        self.browser.refresh()
        hand.press(self.one("#next"))
        self.assertEqual(self.one("#message").text, "Please listen to C. Please rate A and C.")
        self.assertEqual([output.text for output in self.all("output")], ["–", "60", "–"])
        self.assertEqual(self.shown_clips(), clips)
        self.picture("unfinished")

    def test_a_reload_gives_no_second_hearing(self):
        self.make("real-or-synthetic", groups={"Wood": {}})
        self.open()
        self.go_on(Mouse(self.browser))
        # With the audio clock stopped, the clip is still playing however long the test takes.
        stop_clock = "player.context.resume = () => {}; return player.context.suspend()"
        self.browser.execute_script(stop_clock)
        self.one("#play").click()
        self.assertEqual(self.one("#play").text, "Playing")
        self.assertEqual(self.all("fieldset:enabled"), [])
        self.browser.refresh()
        self.one("#play").click()
        self.assertEqual(self.one("#play").text, "Played")
        self.assertIsNone(self.browser.execute_script("return player.now"))
        self.assertEqual(len(self.all("fieldset:enabled")), 2)

    def test_each_listener_gets_an_order_of_their_own(self):
        self.make("ape")
        self.open()
        orders = self.browser.execute_script(
            "return Array.from({length: 3000}, () => newSitting().trials.flatMap("
            "(trial) => trial.clips.map((clip) => clip.token)).join())"
        )
        self.assertEqual(len(set(orders)), 2 * 6 * 6)

    def test_a_clip_that_does_not_load_can_be_tried_again(self):
        self.make("ape")
        site = self.open()
        (site / "clips").rename(site / "away")
        self.browser.refresh()
        retry = self.one("#retry")
        self.picture("failed")
        self.assertNotEqual(self.browser.get_log("browser"), [])
        (site / "away").rename(site / "clips")
        retry.click()
        self.assertEqual(self.one("#next").text, "Start")

    def test_markup_and_formulas_stay_text(self):
        def assert_inert():
            self.assertEqual(self.all("img, b"), [])
            self.assertIn(MARKUP, self.one("body").text)

        questions = {MARKUP: {"ask": MARKUP, "options": [MARKUP, FORMULA]}}
        self.make(
            "ape",
            title=MARKUP,
            instructions=MARKUP,
            closing=MARKUP,
            ask=MARKUP,
            words=[MARKUP, "$&"],
            questions=questions,
            groups={MARKUP: {}},
        )
        self.open()
        assert_inert()
        self.assertEqual(self.browser.title, MARKUP)
        self.sit(Keyboard(self.browser), "ape", name="@SUM(1)", comment=f"{MARKUP}\n+1 \\ é音")
        assert_inert()
        self.analyze()
        self.browser.get((self.out / "report/index.html").as_uri())
        assert_inert()
        self.assertIn(f"{MARKUP}\n+1 \\ é音", self.one("body").text)
        (row,) = self.table("listeners.csv")
        self.assertEqual((row["name"], row[f"reply: {MARKUP}"]), ("'@SUM(1)", "'" + FORMULA))


if __name__ == "__main__":
    unittest.main()
