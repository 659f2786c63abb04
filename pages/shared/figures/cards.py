"""A result's numbers as a card, for the app and for the report."""

from html import escape

from pacha.analysis.figures import Figures
from pacha.planning.plans import Result
from pacha.planning.running import among_running, not_running_line

PARETO = "Pareto optimal: nobody can be made better off without making somebody else worse off."


def card(result: Result) -> str:
    figures, plan = Figures.of(result.matching), result.plan
    rows = {"Unplaced": f"{figures.unplaced:,}"}
    if plan.fill:
        rows["Given a leftover seat"] = f"{figures.filled:,}"
    rows["First choices"] = f"{figures.firsts:,}"
    rows["Mean rank"] = "–" if figures.mean_rank is None else f"{figures.mean_rank:.2f}"
    rows["Worst rank"] = f"{figures.worst_rank or '–'}"
    facts = "".join(f"<dt>{name}</dt><dd>{value}</dd>" for name, value in rows.items())
    verdict = f"✓ No waste: checked Pareto optimal{among_running(result.matching.instance)}"
    lines = (not_running_line(result.matching, 6), *(() if result.is_proven else (result.proof_line, result.gap_line)))
    running = "".join(f'<p class="pacha-small">{escape(line)}</p>' for line in lines if line)
    return (
        f'<div class="pacha-card"><h3>{escape(plan.about.name)}</h3>'
        f'<p class="pacha-small">{escape(plan.order_line)}</p>'
        f'<div class="pacha-size">{figures.placed:,} <span>of {figures.agents:,} placed</span></div><dl>{facts}</dl>'
        f'{running}<p class="pacha-verdict" title="{PARETO}">{verdict}</p></div>'
    )
