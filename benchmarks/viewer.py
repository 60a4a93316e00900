"""A viewer without a browser: it speaks to Streamlit's websocket as the page would."""

import time
from urllib.parse import parse_qsl

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol


def connection(url: str) -> connect:
    address = f"ws{url.removeprefix('http')}_stcore/stream"
    return connect(address, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None)


class Viewer:
    def __init__(self, socket: ClientConnection, page: str, query: str) -> None:
        self._socket, self._page, self._query = socket, page, query
        self.elements: list[Element] = []
        self._kept: set[str] = set()  # A browser keeps large messages, which are then not resent.

    @property
    def options(self) -> dict[str, str]:
        """What the address bar would show."""
        return dict(parse_qsl(self._query))

    @property
    def errors(self) -> list[str]:
        return [e.exception.message for e in self.elements if e.HasField("exception")] + [
            e.alert.body for e in self.elements if e.alert.format == Alert.ERROR
        ]

    async def rerun(self, **numbers: int) -> float:
        """Set number fields, by their keys. Return the seconds until the page is whole."""
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string = self._page, self._query
        for key, value in numbers.items():
            (field,) = (e for e in self.elements if e.number_input.id.endswith(f"-{key}"))
            state.widget_states.widgets.add(id=field.number_input.id, double_value=value)
        state.cached_message_hashes.extend(self._kept)
        self.elements, self._kept, begun = [], set(), time.perf_counter()
        await self._socket.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(await self._socket.recv(decode=False))
            kind = reply.WhichOneof("type")
            if reply.metadata.cacheable or kind == "ref_hash":
                self._kept.add(reply.ref_hash or reply.hash)
            if kind == "delta" and reply.delta.HasField("new_element"):
                self.elements.append(reply.delta.new_element)
            elif kind == "page_info_changed":
                self._query = reply.page_info_changed.query_string
            elif kind == "script_finished" and reply.script_finished != _RERUNNING:
                return time.perf_counter() - begun


_RERUNNING = ForwardMsg.FINISHED_EARLY_FOR_RERUN
