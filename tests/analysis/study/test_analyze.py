"""`study analyze` on made-up answers: its statistics against SciPy, screening, and bad files."""

import itertools
import json
import unittest
from html.parser import HTMLParser

import numpy as np
from scipy import integrate, stats
from support import FORMULA, MARKUP, SOUNDS, Case

GOOD = {"Tapes": 100, "Synth": 50, "Dull": 5}


def good(clip):
    return [GOOD[clip["sound"]]]


def bayes_factor(t, n):
    """By another road than the program's: a noncentral t, averaged over the Cauchy prior."""

    def density(effect):
        return stats.nct.pdf(t, n - 1, effect * n**0.5) * stats.cauchy.pdf(
            effect, scale=0.5**0.5
        )

    centre = t / n**0.5
    return integrate.quad(density, centre - 4, centre + 4, points=[0])[0] / stats.t.pdf(t, n - 1)


class StatisticsTest(Case):
    def assert_figures(self, where, expected, within=1e-7):
        found = self.figures(*where)
        for name, value in expected.items():
            np.testing.assert_allclose(float(found[name]), value, within, 1e-11, err_msg=name)

    def test_ratings_agree_with_scipy(self):
        self.make("ape", screening="none")
        names, groups = list(SOUNDS), ["Wood", "Metal"]
        random = np.random.default_rng(1)
        data = random.normal([58, 50, 44], [6, 10, 16], (12, 2, 3)) + random.normal(
            0, 5, (12, 1, 1)
        )
        data = data.round().clip(0, 100)
        for i, own in enumerate(data):
            self.answer(
                f"run{i}", lambda c: [own[groups.index(c["group"]), names.index(c["sound"])]]
            )
        self.analyze()

        for section, part in [("All groups", data), ("Metal", data[:, 1:])]:
            pooled, means = part.reshape(-1, 3).T, part.mean(1)
            for name, x in zip(names, pooled):
                low, high = stats.t.interval(0.95, len(x) - 1, x.mean(), stats.sem(x))
                outside = int(stats.binom.ppf(0.025, len(x), 0.5)) - 1
                self.assert_figures(
                    (section, "Medians and means", name),
                    {
                        "n": len(x),
                        "Median": np.median(x),
                        "Mean": x.mean(),
                        "SD": x.std(ddof=1),
                        "Mean low": low,
                        "Mean high": high,
                        "Median low": np.sort(x)[outside],
                        "Median high": np.sort(x)[-1 - outside],
                    },
                )
            f, p = stats.f_oneway(*pooled)
            self.assert_figures((section, "Analysis of variance", "One-way"), {"F": f, "p": p})
            self.check_repeated_measures(section, means)
            tukey = stats.tukey_hsd(*pooled).pvalue
            for a, b in itertools.combinations(range(3), 2):
                t, p = stats.ttest_rel(means[:, a], means[:, b])
                where = (section, "Pairs", f"{names[a]} − {names[b]}")
                self.assert_figures(where, {"t": t, "p": p, "Bonferroni p": min(1, 3 * p)})
                self.assert_figures(
                    where, {"Tukey p": tukey[a, b], "BF10": bayes_factor(t, 12)}, 1e-5
                )

    def check_repeated_measures(self, section, means):
        """Through orthonormal contrasts and the eigenvalues of their covariance."""
        contrasts = means @ (np.array([[1, -1, 0], [1, 1, -2]]).T / np.sqrt([2, 6]))
        variances = np.linalg.eigvalsh(np.cov(contrasts.T))
        f = len(means) * (contrasts.mean(0) ** 2).sum() / variances.sum()
        df = variances.sum() ** 2 / (variances**2).sum()
        self.assert_figures(
            (section, "Analysis of variance", "Repeated measures"),
            {"F": f, "df": df, "p": stats.f.sf(f, df, df * (len(means) - 1))},
        )

    def test_a_sound_is_compared_only_within_its_groups(self):
        extra = {"sounds": {"Extra": {"patch": "tap.yaml"}}}
        self.make("ape", screening="none", groups={"Wood": extra, "Metal": {}})
        for i in range(3):
            self.answer(
                f"run{i}",
                lambda c: [(80 if c["group"] == "Wood" else 20) - i * (c["sound"] == "Extra")],
            )
        self.analyze()
        self.assert_figures(("All groups", "Pairs", "Synth − Extra"), {"Difference": 1, "n": 3})

    def test_detection_agrees_with_scipy(self):
        labels = ["Wood", "Metal", "Glass"]
        self.make(
            "real-or-synthetic",
            repeats=4,
            groups={name: {} for name in labels},
            labels={"options": labels},
            questions={"level": {"options": ["low", "high"]}},
        )
        random = np.random.default_rng(2)
        heard, named = np.zeros((10, 2, 2)), np.zeros((2, 3, 3))
        for i in range(10):

            def judge(clip):
                if clip["role"] == "check":
                    return [1, 0]
                truth, label = int(clip["synthetic"]), labels.index(clip["label"])
                answer = int(random.random() < 0.35 + 0.2 * truth)
                guess = label if random.random() < 0.2 else random.integers(3)
                heard[i, truth, answer] += 1
                named[truth, label, guess] += 1
                return [answer, guess]

            self.answer(f"run{i}", judge, replies=["high" if i < 4 else "low"])
        self.analyze()

        section = "Recorded or synthetic"
        accuracy = (heard[:, 0, 0] + heard[:, 1, 1]) / 24
        precision, recall = heard[:, 1, 1] / heard[:, :, 1].sum(1), heard[:, 1, 1] / 12
        d = (recall - heard[:, 0, 1] / 12 + 1) / 2
        f_measure = 2 * precision * recall / (precision + recall)
        for row, who in [("All", slice(None)), ("level: high", slice(4))]:
            t, p = stats.ttest_1samp(accuracy[who], 0.5)
            self.assert_figures(
                (section, "Against guessing", row),
                {
                    "Mean d": d[who].mean(),
                    "Mean F-measure": f_measure[who].mean(),
                    "t": t,
                    "p": p,
                    "BF10": bayes_factor(t, len(d[who])),
                },
                1e-5,
            )
        for where, counts in [
            ((section, "Chi-squared", "Confusion"), heard.sum(0)),
            (("Labels", "Chi-squared", "Recorded sounds"), named[0]),
            (("Labels", "Chi-squared", "Synthetic sounds"), named[1]),
        ]:
            chi, p, df, _ = stats.chi2_contingency(counts, correction=False)
            cramer = stats.contingency.association(counts.astype(int))
            self.assert_figures(where, {"Chi-squared": chi, "p": p, "df": df, "Cramér's V": cramer})
        self.assert_figures(
            ("Labels", "Synthetic sounds", "Metal"), {"As Glass": named[1, 1, 2] / 0.4}
        )
        p = stats.chi2_contingency(named[0, :2])[1]
        where = ("Labels", "Recorded sounds, label by label", "Wood and Metal")
        self.assert_figures(where, {"Bonferroni p": min(1, 3 * p)})


class ScreeningTest(Case):
    def counted(self):
        return {row["listener"] for row in self.table("listeners.csv") if row["counts"] == "yes"}

    def test_mushra_drops_who_misses_the_reference_on_over_15_percent_of_pages(self):
        self.make("mushra", repeats=10, training=False)
        for name, pages, rating in [("three", 3, 89), ("four", 4, 89), ("ninety", 20, 90)]:
            self.answer(
                name, lambda c: [rating] if c["sound"] == "Tapes" and c["page"] < pages else good(c)
            )
        self.analyze()
        self.assertEqual(self.counted(), {"three", "ninety"})
        self.assertEqual(self.figures("All groups", "Medians and means", "Synth")["n"], "40")
        self.assertIn("Screening is off", self.analyze("--no-screening").stdout)
        self.assertEqual(len(self.counted()), 3)

    def test_ape_drops_pages_and_inexperienced_listeners(self):
        self.make(
            "ape",
            screening={"reference_at_least": 50, "anchor_at_most": 10},
            questions={"tested": {"options": ["Yes", "No"], "exclude": "No"}},
        )
        for name, sound, rating in [("a", "Dull", 11), ("b", "Dull", 10), ("c", "Tapes", 49)]:
            self.answer(
                name,
                lambda c: [rating] if (c["sound"], c["group"]) == (sound, "Wood") else good(c),
                replies=["Yes"],
            )
        self.answer("d", good, replies=["No"])
        self.analyze()
        kept = {
            (r["listener"], r["group"]) for r in self.table("answers.csv") if r["counts"] == "yes"
        }
        self.assertEqual(kept, {("a", "Metal"), ("b", "Metal"), ("b", "Wood"), ("c", "Metal")})

    def test_by_default_ape_drops_a_page_whose_anchor_beats_the_reference(self):
        self.make("ape")
        self.answer("a", lambda c: [100 - good(c)[0]] if c["group"] == "Wood" else good(c))
        self.analyze()
        self.assertEqual(
            {r["group"] for r in self.table("answers.csv") if r["counts"] == "yes"}, {"Metal"}
        )

    def test_the_attention_check(self):
        for edition, (kind, right, wrong) in enumerate(
            [("real-or-synthetic", 1, 0), ("ratings", 3, 4)], 1
        ):
            self.make(kind)
            self.answer("asleep", lambda c: [wrong, 1], edition)
            self.assertIn("No listener passed", self.analyze().stdout)
            self.answer("awake", lambda c: [right, 1], edition)
            self.analyze()
            self.assertEqual(self.counted(), {"awake"})
            checks = [row for row in self.table("answers.csv") if row["role"] == "check"]
            self.assertEqual({row["counts"] for row in checks}, {"no"})


class FilesTest(Case):
    def test_damaged_and_repeated_files_are_named_and_left_out(self):
        self.make("ape")
        self.assertIn("no answers", self.analyze(status=1).stderr)
        text = self.answer("first", good).read_text()
        self.analyze()
        clean = self.table("statistics.csv")
        answers = json.loads(text) | {"listener": "other"}
        head, *rest = answers["judgements"]
        bad = {
            "first (1).json": (text, "repeats 'answers/first.json'"),
            "changed.json": (text.replace("[50]", "[51]"), "with other answers"),
            "cut.json": (text[:-40], "damaged"),
            "empty.json": ("", "not an answer file"),
            "photo.png": ("\x01\x02\x03", "not a text file"),
            "foreign.json": (answers | {"study": "x"}, "another study"),
            "later.json": (answers | {"thrum_answers": 2}, "later format"),
            "short.json": (answers | {"judgements": rest}, "lacks the rating"),
            "page.json": (answers | {"judgements": rest[2:]}, "1 pages, not 2"),
            "twice.json": (answers | {"judgements": [head, head, *rest]}, "twice"),
            "range.json": (answers | {"judgements": [head | {"values": [101]}, *rest]}, "0 to 100"),
            "null.json": (answers | {"judgements": [head | {"values": [None]}, *rest]}, "nothing"),
        }
        (self.out / "answers/more").mkdir()
        for name, (content, _) in bad.items():
            path = self.out / "answers/more" / f"a later {name}"
            path.write_text(content if isinstance(content, str) else json.dumps(content))
        (self.out / "answers/.DS_Store").write_text("x")
        lines = self.analyze().stderr.splitlines()
        report = (self.out / "report/index.html").read_text()
        for name, (_, why) in bad.items():
            self.assertRegex(next(line for line in lines if name in line), "left out: .*" + why)
            self.assertIn(name, report)
        self.assertEqual(len(lines), len(bad) + 1)
        self.assertEqual(self.table("statistics.csv"), clean)

    def test_answers_saved_again_by_other_programs(self):
        self.make("ape")
        path = self.answer("a", good, name="é 😀 \\ud83d")
        text = path.read_text()
        for saved in [text, json.dumps(json.loads(text), indent="\t", ensure_ascii=False)]:
            for encoding in ["utf-8-sig", "utf-16"]:
                path.write_bytes(saved.replace("\n", "\r\n").encode(encoding))
                self.analyze()
                self.assertEqual(self.table("listeners.csv")[0]["name"], "é 😀 \\ud83d")

    def test_a_programs_answers_never_join_others(self):
        self.make("ape")
        self.answer("program", good)
        self.assertIn("not people", self.analyze().stdout)
        self.assertIn("not people", (self.out / "report/index.html").read_text())
        self.answer("unmarked", good, automated=False).rename(self.folder / "sent.json")
        self.assertRegex(self.analyze("sent.json").stderr, "program.json' is left out: a program")
        self.assertEqual([row["listener"] for row in self.table("listeners.csv")], ["unmarked"])

    def test_markup_and_formulas_stay_text(self):
        sounds = {MARKUP: SOUNDS["Tapes"], FORMULA: SOUNDS["Synth"]}
        self.make("ape", sounds=sounds, groups={"-1+1": {}, "\uff1d1": {}}, questions={"+q": {}})
        self.answer("@a", lambda c: [9], name="\t=1", comment="x;=1\n-2", replies=[MARKUP])
        (self.out / "answers/<b>.json").write_text(MARKUP)
        self.analyze()
        for name in ["answers.csv", "listeners.csv", "statistics.csv"]:
            for row in self.table(name):
                for cell in [*row.keys(), *row.values()]:
                    self.assertNotRegex(cell, r"(^|;|\n)\s*[-=+@\uff1d]")
        self.assertEqual(
            {row["sound"] for row in self.table("answers.csv")}, {"'" + MARKUP, "'" + FORMULA}
        )
        tags, texts, parser = set(), [], HTMLParser()
        parser.handle_starttag = lambda tag, _: tags.add(tag)
        parser.handle_data = texts.append
        parser.feed((self.out / "report/index.html").read_text())
        self.assertFalse(tags & {"img", "b", "script"})
        self.assertLessEqual({MARKUP, FORMULA, "answers/<b>.json"}, set(texts))

    def test_making_again_keeps_answers_and_their_keys(self):
        self.make("ape")
        self.answer("early", good)
        clips = sorted(self.out.glob("public/clips/*"))
        self.assertIn("edition 1, whose answers still count", self.make("ape", title="New").stderr)
        self.assertEqual(sorted(self.out.glob("public/clips/*")), clips)

        self.assertIn("edition 2", self.make("ape", seed=1, groups={"Glass": {}}).stderr)
        self.assertFalse(any(path.exists() for path in clips))
        self.assertEqual(len(list(self.out.glob("stimuli/*"))), 4)
        self.assertIn("Edition 1", self.analyze().stdout)
        self.answer("late", good, edition=2)
        self.analyze()
        self.assertEqual([row["listener"] for row in self.table("listeners.csv")], ["late"])
        self.assertEqual(
            [row["listener"] for row in self.table("edition-1/listeners.csv")], ["early"]
        )
        self.make("ape")
        self.assertEqual(sorted(self.out.glob("public/clips/*")), clips)
        self.assertIn(
            "holds no study's key", self.thrum("study", "analyze", "out/public", status=1).stderr
        )


if __name__ == "__main__":
    unittest.main()
