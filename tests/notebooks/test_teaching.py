"""What every notebook owes a student: its data first, plain words, and parameters that work."""

import re

import nbformat
import papermill
import pytest
from papermill.parameterize import parameterize_notebook

from windlib._utils.catalogue import NAMES, PAPERS, notebook_path
from windlib.papers.claims import paper_claims
from windlib.runs import parameters

each = pytest.mark.parametrize("name", NAMES)
APPENDIX = "## Appendix: checking the paper"
NOT_THE_FIELDS_WORDS = r"\b(laws?|c[ao]mes? every|print(s|ed)?|rivals?|contests?|mends?|doubts)\b"


def cells(name):
    return nbformat.read(notebook_path(name), 4).cells


def tags(cell):
    return set(cell.metadata.get("tags", ()))


@each
def test_a_picture_of_the_data_comes_within_400_words(name):
    def words_until_a_picture():
        for cell in cells(name):
            if cell.cell_type == "markdown":
                yield from cell.source.split()
            for output in cell.get("outputs", ()):
                if "image/png" in output.data:
                    assert "ax." in cell.source, "it is drawn in the cell"
                    assert "plumbing" not in tags(cell)
                    return
                yield from output.data["text/plain"].split()

    assert len(list(words_until_a_picture())) <= 400


@each
def test_plumbing_and_nothing_else_is_folded(name):
    for cell in cells(name):
        is_folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert is_folded == ("plumbing" in tags(cell))


@pytest.mark.parametrize("name", PAPERS)
def test_what_is_true_only_of_the_papers_site_stands_in_the_appendix(name):
    *all_cells, finish = cells(name)
    start = [cell.source.partition("\n")[0] for cell in all_cells].index(APPENDIX)
    assert [cell.source for cell in all_cells[:start] if "paper-only" in tags(cell)] == []
    assert all("paper-only" in tags(cell) for cell in all_cells[start:])
    assert "study.finish(" in finish.source
    body = "\n".join(cell.source for cell in all_cells[:start])
    assert not re.search(r"study\.(verdict|unmet|held_out|evidence|finding)\(", body)


@each
def test_a_comparison_with_the_library_is_never_a_bare_assertion(name):
    code = "\n".join(cell.source for cell in cells(name) if cell.cell_type == "code")
    assert "study.check(" in code
    assert not re.search(r"(?m)^\s*assert\b", code)


@each
def test_the_prose_uses_the_fields_words(name):
    prose = "\n".join(cell.source for cell in cells(name) if cell.cell_type == "markdown")
    without_code = re.sub(r"(?s)```.*?```|`.*?`", "", prose)
    assert re.findall(NOT_THE_FIELDS_WORDS, without_code, re.IGNORECASE) == []


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_has_at_most_three_claims(name):
    assert 1 <= len(paper_claims(name)) <= 3


@each
def test_plain_papermill_sees_every_parameter_with_its_help(name):
    seen = papermill.inspect_notebook(notebook_path(name))
    assert list(seen) == list(parameters.declared(name))
    assert all(parameter["help"] for parameter in seen.values())


def test_plain_papermill_takes_data_and_a_tuple(root, run_cells, tmp_path):
    lisbon = str(root / "data/measured/lisbon_annual_maximum.csv")
    notebook = papermill.iorw.load_notebook_node(str(notebook_path("site_report")))
    injected = parameterize_notebook(notebook, {"data": lisbon, "return_periods": (10, 50)})
    nbformat.write(injected, tmp_path / "injected.ipynb")
    study = run_cells(tmp_path / "injected.ipynb")["study"]
    assert "lisbon" in study.basis
    assert list(study.tables["design_speeds"].index) == [10, 50]
