"""What the course must look like, wherever it runs."""

from tests.browser.actions import TROUBLE, figures_drawn, until

FIRST = "1_same_size_is_not_enough"
FIGURES = {
    FIRST: 4,
    "2_priors": 5,
    "3_planning": 2,
    "4_the_interim_look": 5,
    "5_the_ssrp": 2,
    "6_looks_and_criteria": 3,
    "7_your_own_dashboard": 1,
    "8_a_failed_replication": 1,
    "paper": 9,
}
# For each worksheet, the height of what holds its plots and its exercises, and the room there is.
HEIGHTS = """sheets => sheets.map(sheet => {
    sheet.scrollIntoView();
    sheet.querySelector('.rw-forecast')?.scrollIntoView();  // the exercises follow a long screen
    const boxes = [...sheet.querySelectorAll('.bqplot.figure, .rw-exercise')]
        .map(part => part.getBoundingClientRect());
    const needed = Math.max(...boxes.map(b => b.bottom)) - Math.min(...boxes.map(b => b.top));
    return [needed, sheet.closest('.jp-WindowedPanel-outer').clientHeight];
})"""


def check_drawn(page, name):
    until(page, lambda: figures_drawn(page) == FIGURES[name])
    until(page, lambda: page.get_by_text("Loading widget").count() == 0)
    assert page.locator(TROUBLE).count() == 0, name


def check_in_view(page, name):
    sheets = page.locator(".rw-exercise-sheet, .rw-exercise-wide")
    assert all(needed <= room for needed, room in sheets.evaluate_all(HEIGHTS)), name
