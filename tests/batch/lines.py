"""Small input files, and what planners do to results."""

from openpyxl import load_workbook

# A chain of 4, 3, 2, 5, now split 9 | 5. With two stations, 7 | 7 is best.
CHAIN = "Task,Time,Predecessors,Current station\na,4,,1\nb,3,a,1\nc,2,b,1\nd,{last},c,2\n"
LOOP = "Task,Time,Predecessors,Current station\na,4,b,1\nb,3,a,2\n"


def chain(path, last=5):
    """Its best cycle time is 7 by default, and `last` from 9 up."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(CHAIN.format(last=last), encoding="utf-8")
    return path


def edit(path):
    book = load_workbook(path)
    book.worksheets[0]["Z1"] = "agreed with the night shift"
    book.save(path)
    return path.read_bytes()


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def said(outcome):
    return " ".join(item.text() for item in (*outcome.errors, *outcome.notes))
