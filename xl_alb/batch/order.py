"""One input file on its way: read from our disk, solved anywhere, saved to our disk."""

from dataclasses import asdict, dataclass
from pathlib import Path

from xl_alb.batch.job import Solved
from xl_alb.batch.outcome import Outcome, Status
from xl_alb.batch.request import Request
from xl_alb.batch.result import Result
from xl_alb.batch.seal import Seal, sealed, unbroken_seal
from xl_alb.batch.shelf import Place, Shelf
from xl_alb.problems import OutputError, PlanningError
from xl_alb.saving import make_folder, save_atomically


@dataclass(frozen=True)
class Order:
    source: Path
    content: bytes
    request: Request
    shelf: Shelf
    place: Place

    def resumed(self) -> Outcome | None:
        """The outcome of an earlier run, if that is wanted and still holds."""
        seal = unbroken_seal(self.place.path) if self.request.resume else None
        if not seal or not seal.result or seal.fingerprint != self._fingerprint():
            return None
        result = Result(**seal.result)
        return Outcome(self.source, Status.RESUMED, result.lang, result, self.place.path)

    def finished(self, answer: Solved | PlanningError) -> Outcome:
        if isinstance(answer, PlanningError):
            return Outcome.failure(self.source, answer, self.request.lang)
        result, place = answer.result, self.place
        if self.shelf.is_precious(place.path):  # It was edited while we were solving.
            place = self.shelf.beside(place)
        seal = Seal(place.owner, "" if result.interrupted else self._fingerprint(), asdict(result))
        try:
            make_folder(place.path.parent)
            save_atomically(sealed(answer.workbook, seal), place.path)
        except OutputError as error:
            return Outcome.failure(self.source, error, result.lang)
        return Outcome(self.source, Status.DONE, result.lang, result, place.path, place.notes)

    def _fingerprint(self) -> str:
        return self.request.fingerprint(self.content)
