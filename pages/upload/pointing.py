"""The sheet on which the user points at A and b, with the system that follows from it."""

from collections.abc import Mapping
from html import escape

import streamlit as st

from darboux.base import AmbiguousInputError, InputError, Spot
from darboux.reading import LoadedSystem, MissingPart, ReadOptions, Sheet, file_sheets, prefix
from darboux.solving import Solution
from pages.model.upload import ReadRequest, Upload
from pages.upload import parts as pointing
from pages.upload.events import read_again
from pages.upload.pictures import system_as_read
from pages.upload.rhs import with_rhs
from pages.upload.sheet import sheet_table, tint
from pages.widgets import messages, session
from pages.widgets.assets import asset
from pages.widgets.scrolling import scroll_to

_MOST_SHEETS = 30  # The others can still be named in the field.


def offer_pointing(request: ReadRequest, outcome: Upload | InputError) -> None:
    """Draw the sheet of a file that was read or refused. A question has its own pictures of it."""
    parts, fault = request.options.parts, None if isinstance(outcome, Upload) else outcome.spot
    is_refused = isinstance(outcome, InputError) and not isinstance(outcome, AmbiguousInputError)
    is_open = bool(is_refused or parts)
    file = f"{hash(request.data):x}"  # Another file starts afresh.
    if is_open and not sheets_of(request):
        return
    with st.container(key="sheet"):
        folder = st.expander(
            "Point at A and b", is_open, key=f"sheet-{file}-{is_open}", on_change="rerun"
        )
    if folder.open:
        with folder:
            left, right = st.columns([3, 2], gap="medium") if parts else (st.container(), None)
            with left:
                _choose_cells(request, fault, file)
            if right:
                with right:
                    _show_result(request, outcome)
            if parts and isinstance(outcome, Upload):
                _show_command(request, outcome.system)
    if parts and not isinstance(outcome, AmbiguousInputError):
        scroll_to("sheet")


def sheets_of(request: ReadRequest) -> list[Sheet]:
    data = request.data
    return (
        [] if isinstance(data, tuple) else session.cached("sheets", data, lambda: file_sheets(data))
    )


def _in_use(request: ReadRequest) -> LoadedSystem | None:
    """Return the reading of this file that is the problem. An open question has none."""
    upload, refusal = session.problem().upload, session.state().form.refusal
    is_same_file = upload is not None and upload.request.data == request.data
    is_asked = isinstance(refusal, AmbiguousInputError) and not request.options.parts
    return upload.system if upload and is_same_file and not is_asked else None


def _choose_cells(request: ReadRequest, fault: Spot | None, file: str) -> None:
    sheets, system, parts = sheets_of(request), _in_use(request), dict(request.options.parts)
    if system and (request.options.reading or not parts):
        parts = {**system.parts, **parts}
    offered, places = sheets[:_MOST_SHEETS], pointing.places_of(parts, sheets)
    wanted = [sheet for sheet in sheets if fault and sheet.name == fault.sheet]
    wanted += [place.sheet for place in places.values()]
    sheet = next((sheet for sheet in wanted if sheet in offered), sheets[0])
    if len(offered) > 1:
        k = st.pills(
            "What the file holds",
            range(len(offered)),
            default=offered.index(sheet),
            format_func=lambda k: messages.plain(offered[k].name or "The whole text"),
            required=True,
            key=f"sheet-of-{file}",
        )
        sheet = offered[k]
    try:
        table = sheet_table(sheet, places, fault)
    except InputError as error:
        table = f"<p>{escape(str(error))}</p>"
    data = {
        "html": f'<div class="cells" tabindex="0">{table}</div>{_choices(parts)}',
        "prefix": prefix(sheet, sheets),
        "whole": "" if sheet.is_default else sheet.name,
        "sheet": f"{file} {sheets.index(sheet)}",
    }

    def add_part() -> None:
        if part := st.session_state["cells"].get("part"):
            options = pointing.with_part(request.options, part["role"], part["place"], system)
            # The latest way of giving b wins, so pointing at it sets a file for b aside.
            alone = with_rhs(request, None) if part["role"] == "b" else request
            session.dispatch(read_again, alone, options=options)

    st.caption("Select cells or type their range, and then say what they are.")
    st.components.v2.component(
        "sheet",
        html='<div class="pointing"></div>',
        css=asset("sheet.css", "upload"),
        js=asset("sheet.js", "upload"),
    )(key="cells", data=data, on_part_change=add_part)
    if not request.options.parts:
        _offer_last_parts(request)


def _offer_last_parts(request: ReadRequest) -> None:
    """A corrected file has its parts in the old places. Only the user knows if this is one."""
    uploads = (known.upload for known in session.state().known_problems if known.upload)
    parts = next((x.request.options.parts for x in uploads if x.request.options.parts), ())
    if parts:
        listed = ", ".join(pointing.part_name(role, place) for role, place in parts)
        st.button(
            messages.plain(f"As last time: {listed}"),
            on_click=session.dispatch,
            args=(read_again, request),
            kwargs={"options": ReadOptions(parts=parts)},
        )


def _choices(parts: Mapping[str, str]) -> str:
    def button(role: str) -> str:
        given = ' class="given"' if role in parts else ""
        name = pointing.role_name(role)
        return f'<button value="{role}" style="--tint: {tint(role)}"{given}>{name}</button>'

    groups = (
        f'<div role="group" aria-label="{title}">{title} {"".join(map(button, roles))}</div>'
        for title, roles in pointing.offered_roles(parts).items()
    )
    field = (
        '<input required placeholder="B2:E5, C:C or 2:5" spellcheck="false" autocapitalize="off">'
    )
    return f'<div class="choices"><label>Range {field}</label>{"".join(groups)}</div>'


def _show_result(request: ReadRequest, outcome: Upload | InputError) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for role, place in request.options.parts:
            st.button(
                messages.plain(pointing.part_name(role, place)),
                key=f"remove-{role}",
                icon=":material/close:",
                icon_position="right",
                help="Remove this part",
                on_click=session.dispatch,
                args=(read_again, request),
                kwargs={"options": pointing.without_part(request.options, role)},
            )
    if isinstance(outcome, AmbiguousInputError):
        st.caption("Choose one of the readings above, or change the parts.")
    elif isinstance(outcome, MissingPart):
        messages.info(outcome)
    elif isinstance(outcome, InputError):
        messages.error(outcome)
    else:
        x = outcome.outcome.x if isinstance(outcome.outcome, Solution) else None
        st.html(system_as_read(outcome.system, x))
        if x is None:
            messages.error(outcome.outcome)
        elif outcome.b is None:
            st.caption("There is no b yet. This x is only a test, for b = A·1.")


def _show_command(request: ReadRequest, system: LoadedSystem) -> None:
    given = {"system.txt": request.data, "b.txt": request.rhs}
    if pasted := " and ".join(name for name, data in given.items() if isinstance(data, str)):
        st.caption(f"Save what you pasted as {pasted}, and this command reads the same parts:")
    else:
        st.caption("This command reads the same parts:")
    st.code(pointing.command(request, system), language=None, wrap_lines=True)
