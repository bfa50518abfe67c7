import math
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import nltk
import pandas
import pytest

import weft

DATA = Path(__file__).resolve().parents[2] / "src-test-data"
OWLS = DATA / "morphology" / "owls.fcfg"
FORMS = DATA / "morphology" / "generator.att"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        Path(name).write_text(text, encoding="utf-8")
        return name

    return write


@pytest.fixture
def fruit(file):
    return weft.load(file("früchte.pcfg", "S -> 'a' N [1]\nN -> 'fig' [0.75] | 'pear' [0.25]"))


@pytest.fixture(scope="module")
def english():
    return weft.load(DATA / "english.pcfg", DATA / "errors.fst.txt")


def test_a_string_and_a_list_have_the_same_weight(fruit):
    assert fruit.weight("a pear") == fruit.weight(["a", "pear"]) == 0.25
    assert type(fruit.weight()) is float
    assert fruit.weight("a", match="prefix") == 1
    assert (fruit.weight("a a"), fruit.cost(""), fruit.best("a a")) == (0, math.inf, [])


def test_a_weight_that_no_float_holds_is_refused_and_has_a_cost(file):
    model = weft.load(file("g.pcfg", "S -> 'a' [1e-400]"))
    assert model.cost("a") == pytest.approx(400 * math.log(10))
    with pytest.raises(weft.LimitError, match="cost"):
        model.weight("a")


def test_best_ranks_analyses_or_inputs(english):
    (best,) = english.best("the uh cat sleeps")
    assert (best.input, best.edits) == (["the", "cat", "sleeps"], "the [+uh] cat sleeps")
    readings = english.best("the cap sleeps", 2, by="input")
    assert [(one.input[1], round(one.posterior, 3)) for one in readings] == [("cap", 0.664), ("cat", 0.328)]
    assert pickle.loads(pickle.dumps(best)) == best


def test_samples_follow_the_weights_and_the_seed(fruit):
    draws = fruit.sample(n=400, seed=1)
    assert draws == fruit.sample(n=400, seed=1)
    assert 70 < sum(one.output == ["a", "pear"] for one in draws) < 130


def test_rows_go_into_pandas(fruit):
    assert pandas.DataFrame(fruit.surprisal("a pear"))[["word", "bits"]].values.tolist() == [
        ["a", 0],
        ["pear", 2],
        ["</s>", 0],
    ]
    assert pandas.DataFrame(fruit.next("a")).probability.tolist() == pytest.approx([0.75, 0.25])
    assert [row.word for row in fruit.next("a fig") + fruit.next(["a"], 1)] == ["</s>", "fig"]
    assert pandas.DataFrame(fruit.best(n=5)).tree.map(str).tolist() == ["(S a (N fig))", "(S a (N pear))"]
    assert fruit.surprisal("a pear", entropy=True)[1].reduction == pytest.approx(0.811278)


def test_grammars_and_trees_pass_to_and_from_nltk():
    start, rule = nltk.Nonterminal("S"), nltk.ProbabilisticProduction
    words = ["(", "o'clock [sic]", "é"]
    model = weft.load(nltk.PCFG(start, [rule(start, words, prob=1 / 3), rule(start, [], prob=2 / 3)]))
    assert model.weight(words) == pytest.approx(1 / 3, rel=1e-15)
    assert [one.tree.to_nltk() for one in model.best(n=2)] == [nltk.Tree("S", []), nltk.Tree("S", words)]
    assert weft.generate(nltk.CFG.fromstring("S -> 'a' S | 'b'"), 2) == ["B", "A b"]


def test_a_feature_grammar_of_nltk_agrees():
    text = """
        S -> N[AGR=?a] V[AGR=?a, -AUX] S/N
        N[AGR=[NUM=sg]] -> 'dog'
        V[AGR=[NUM=sg], -AUX] -> 'runs'
        V[AGR=[NUM=pl], -AUX] -> 'run'
        S/N ->
    """
    assert weft.generate(nltk.grammar.FeatureGrammar.fromstring(text)) == ["Dog runs"]


def test_a_deep_tree_converts(file):
    (best,) = weft.load(file("g.cfg", "S -> 'a' S | 'a'")).best(["a"] * 3000)
    assert best.tree.to_nltk()[1][1][0] == "a"


def test_an_analysis_has_a_picture(english):
    picture = english.best("uh Kim sleeps")[0]._repr_svg_()
    assert "<svg" in picture and "Kim" in picture


def test_faults_are_pythons(file, fruit):
    with pytest.raises(weft.InputError) as fault:
        weft.load(file("bad.cfg", "S -> 'a'\nS -> 'b"))
    assert (Path(fault.value.file).name, fault.value.line) == ("bad.cfg", 2)
    with pytest.raises(weft.InputError, match="unknown='drop'"):
        weft.load(file("g.cfg", "S -> 'hoot<n>'"), generator=FORMS)
    with pytest.raises(weft.DivergenceError):
        weft.load(file("g.cfg", "S -> S S | 'a'")).weight()
    with pytest.raises(ValueError, match="'prefix'"):
        fruit.weight("a", match="start")
    with pytest.raises(TypeError, match="list of words"):
        fruit.weight([["a", "fig"]])
    with pytest.warns(weft.WeftWarning, match="is repeated") as told:
        weft.load(file("g.cfg", "S -> 'a' | 'a'"))
    assert told[0].filename == __file__


def test_the_four_jobs():
    cleaned = weft.clean("Uh, I, I saw the dog.")
    assert cleaned == "I saw the dog."
    assert [(cut.text, cut.kind) for cut in cleaned.cuts] == [("Uh", "filler"), ("I", "repetition")]
    found = weft.interpret(DATA / "speech" / "kitchen.abnf", "Set a timer for ten minutes, no, 25.")
    assert found.value == {"intent": "timer", "seconds": 1500}
    assert [type(value) for value in found.value.values()] == [str, int]
    mended = weft.correct(OWLS, "The mice sees the owls", generator=FORMS)
    assert (mended.text, mended.changes) == ("The mice see the owls", [weft.Change("sees", "see", "pri.p3.sg→pres")])
    assert weft.generate(OWLS, generator=FORMS, meaning="NP[NUM=pl]") == ["The owls", "The mice"]
    assert weft.load(OWLS, generator=FORMS).pairs(1)[0].bad == "A owls sees a owl"


def test_an_interpreter_takes_lists_and_lattices(file):
    grammar = file("g.gram", "#JSGF V1.0; grammar g; public <call> = call <name> {who}; <name> = nobody;")
    calls = weft.Interpreter(grammar, lists={"name": ["ann", "bo"]})
    assert calls.interpret("Call Ann.").value == {"who": "ann"}
    assert calls.interpret("what time is it").value is None
    (found,) = calls.interpret_lattices(file("heard.txt", "0 1 call call 0\n1 2 ann ann 9\n1 2 bo bo 1\n2\n"))
    assert (found.key, found.value) == ("heard", {"who": "bo"})


def python(script, **variables):
    return subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env={**os.environ, **variables},
    )


def test_ctrl_c_stops_an_endless_question_and_the_model_answers_the_next(file):
    file("g.pcfg", "S -> S S [0.4] | 'a' [0.6]")
    child = python(
        "import signal, threading, weft\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "model = weft.load('g.pcfg')\n"
        "try:\n"
        "    print(flush=True)\n"
        "    model.generate()\n"
        "except KeyboardInterrupt:\n"
        "    [thread.join() for thread in threading.enumerate() if thread.daemon]\n"
        "    print(model.weight('a'))\n"
    )
    child.stdout.readline()
    time.sleep(1)
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=60)[0] == "0.6\n"


def test_without_java_the_import_says_what_to_install(tmp_path):
    assert "needs Java 17 or later" in python("import weft", JAVA_HOME="", PATH=str(tmp_path)).communicate()[0]
