"""Read a system from a file or pasted text, by its content and never by its name."""

from darboux.kernels.notices import reporting
from darboux.reading.assemble import LoadedSystem
from darboux.reading.entries import from_rows
from darboux.reading.formats.problem_comments import PROBLEM_FORMAT
from darboux.reading.pipeline import advise, file_sheets, read_as, read_system
from darboux.reading.places import find_place, prefix
from darboux.reading.pointed import MissingPart
from darboux.reading.problem_rhs import CHOSEN_RHS, with_chosen_rhs, with_own_rhs
from darboux.reading.proposals import LAYOUTS, ReadOptions, read_options, role_form
from darboux.reading.sheets import Place, Sheet, column_letters
