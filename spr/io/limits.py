"""The largest inputs that are read. docs/limits.md states the same numbers."""

from spr.model.errors import SprError

MOST_CUSTOMERS = 30_000
MOST_MATRIX_CUSTOMERS = 5_000  # 200 MB a matrix
MOST_FILE_BYTES = 500_000_000  # the largest matrix, with every digit of each value
MOST_WORKBOOK_BYTES = 250_000_000  # unpacked
MOST_CELLS = 10_000_000  # of a workbook or a stop list
MOST_COLUMNS = 16_384  # as in Excel


def require_customers(customers: int, source: str, *, matrix: bool = False) -> None:
    """Refuse more customers than an instance may have.

    Parameters
    ----------
    customers
        How many there are.
    source
        The file, for the message.
    matrix
        Whether the instance needs a matrix.
    """
    most = MOST_MATRIX_CUSTOMERS if matrix else MOST_CUSTOMERS
    if customers > most:
        raise SprError(
            f"{source}: it has more than {most:,} customers, the limit "
            f"{'with a matrix' if matrix else 'of one instance'}.\nSplit it into regions, and solve each."
        )


def require_cells(cells: int, source: str) -> None:
    """Refuse more cells than a table may have.

    Parameters
    ----------
    cells
        How many there are.
    source
        The file, for the message.
    """
    if cells > MOST_CELLS:
        raise SprError(
            f"{source}: it has more than the limit of {MOST_CELLS:,} cells.\nRemove unused columns."
        )


def require_size(size: int, most: int, source: str, *, unpacked: bool = False) -> None:
    """Refuse a file that is too large.

    Parameters
    ----------
    size, most
        Its size and the limit, in bytes.
    source
        The file, for the message.
    unpacked
        Whether the size is that after unpacking.
    """
    if size > most:
        raise SprError(
            f"{source}: it {'unpacks to' if unpacked else 'holds'} more than the limit of "
            f"{most / 1e6:,.0f} MB.\nCheck that it is the right file, and keep only what the plan needs."
        )
