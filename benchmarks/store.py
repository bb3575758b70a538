"""Raw results in a JSON file, from which the tables are drawn."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from .measure import Cost


@dataclass(frozen=True)
class Result:
    """What one tool did on one problem. `cost` is that of the search, and `check` that of its recheck."""

    verdict: str
    cost: Cost | None = None
    check: Cost | None = None
    figures: Mapping[str, float] = field(default_factory=dict)
    message: str = ""


@dataclass
class Row:
    """`facts` describe the problem, and `results` has an entry for each column that was measured."""

    facts: dict[str, Any]
    results: dict[str, Result] = field(default_factory=dict)


@dataclass
class Store:
    """`setups` gives the machine, versions and options of each run that has contributed, by its scope."""

    path: Path
    setups: dict[str, str] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)

    @staticmethod
    def load(path: Path) -> Store:
        data = json.loads(path.read_text(encoding="utf-8"))
        rows = {
            name: Row(row["facts"], {column: _result(**each) for column, each in row["results"].items()})
            for name, row in data["rows"].items()
        }
        return Store(path, data["setups"], rows)

    def note_setup(self, columns: list[str] | None, setup: str) -> None:
        """`columns` are those that a partial run measures again."""
        self.setups[f"{', '.join(columns)} measured separately" if columns else "Measured"] = setup

    def record(self, name: str, facts: dict[str, Any], results: Mapping[str, Result]) -> None:
        """Keep a row's other columns unless its problem has changed. Saves, so a run may be interrupted."""
        if name not in self.rows or self.rows[name].facts != facts:
            self.rows[name] = Row(facts)
        self.rows[name].results.update(results)
        data = {"setups": self.setups, "rows": {name: asdict(row) for name, row in self.rows.items()}}
        self.path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path.with_suffix(".draft")
        draft.write_text(json.dumps(data, indent=1), encoding="utf-8")
        draft.replace(self.path)


def _result(cost: dict[str, Any] | None, check: dict[str, Any] | None, **rest: Any) -> Result:
    return Result(cost=Cost(**cost) if cost else None, check=Cost(**check) if check else None, **rest)
