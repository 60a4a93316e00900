"""From a banded matrix to its γ tables and its bidiagonal factors."""

from darboux.factor.bidiagonal import Bidiagonal
from darboux.factor.cost import (
    lu_operations,
    printed_operations,
    solve_operations,
    split_operations,
    table_operations,
)
from darboux.factor.entries import as_band, entry_name, has_starting_data, trimmed_product
from darboux.factor.factoring import factor_band
from darboux.factor.factors import Factors, cascade_rows
from darboux.factor.network import (
    NetworkStep,
    Paths,
    elimination_terms,
    network_column,
    network_steps,
)
from darboux.factor.products import difference, partial_product
from darboux.factor.sides import PartialTables, partial_tables
from darboux.factor.starts import preset, random_start, start_cells, start_indices
from darboux.factor.steps import Step, gamma_index, step_number
from darboux.factor.substitution import Substitution, leading_product, substitutions
from darboux.factor.table import GammaTable
