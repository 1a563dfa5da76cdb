"""The fields of each command, and one encoder and one decoder that follow them."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.hart import ieee754, strings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable, Json

# A layout is its fields in order. A field is `name`, one byte, or `name:kind` with the kind's size in bytes:
#   u unsigned   f IEEE 754   p packed ASCII   l Latin-1   y year from 1900   x hexadecimal   b list of bytes
# Size 0 takes what is left. `name:*N` is up to N groups, laid out under "command.name". Request fields after
# `|` came with a later revision, and may be left out.
_REQUESTS: dict[object, str] = {
    6: "polling_address | loop_current_mode",
    9: "codes:b0",
    11: "tag:p6",
    17: "message:p24",
    18: "tag:p6 descriptor:p12 day month year:y1",
    19: "assembly_number:u3",
    21: "long_tag:l32",
    22: "long_tag:l32",
    33: "codes:b0",
    34: "damping_s:f4",
    35: "unit upper_range:f4 lower_range:f4",
    38: "| config_change_counter:u2",
    40: "current_mA:f4",
    44: "unit",
    45: "current_mA:f4",
    46: "current_mA:f4",
    48: "| device_specific:x6 rest:x0",
    59: "response_preambles",
    80: "variable",
    81: "variable",
    82: "variable trim_point unit value:f4",
    83: "variable",
    109: "burst_mode | burst_message",
}
# A command that is not here echoes its request.
_REPLIES: dict[object, str] = {
    0: "",
    1: "unit pv:f4",
    2: "current_mA:f4 percent:f4",
    3: "current_mA:f4 variables:*4",
    7: "polling_address loop_current_mode",
    9: "extended_status slots:*8 time_ticks:u4",
    11: "",
    12: "message:p24",
    13: "tag:p6 descriptor:p12 day month year:y1",
    14: "sensor_serial:u3 unit upper_limit:f4 lower_limit:f4 min_span:f4",
    15: (
        "alarm_code transfer_function unit upper_range:f4 lower_range:f4 damping_s:f4 write_protect "
        "byte16 channel_flags"
    ),
    16: "assembly_number:u3",
    20: "long_tag:l32",
    21: "",
    33: "slots:*4",
    80: "variable unit lower_trim_point:f4 upper_trim_point:f4",
    81: "variable trim_points unit min_lower:f4 max_lower:f4 min_upper:f4 max_upper:f4 min_difference:f4",
    "3.variables": "unit value:f4",
    "9.slots": "code classification unit value:f4 status",
    "33.slots": "code unit value:f4",
    "identity": (
        "expansion_code expanded_device_type:u2 request_preambles universal_revision device_revision "
        "software_revision hardware_revision flags device_id:u3 response_preambles max_device_variables "
        "config_change_counter:u2 extended_status manufacturer_id:u2 private_label:u2 device_profile"
    ),
}
_MOST_CODES = const(8)


def _layout(key: object, reply: bool) -> "list[str] | None":
    if key not in _REQUESTS and key not in _REPLIES:
        return None
    return (_REPLIES[key] if reply and key in _REPLIES else _REQUESTS.get(key, "")).split()


def _parts(field: str) -> tuple[str, str, int]:
    name, kind = (field.split(":") + ["u1"])[:2]
    return name, kind[0], int(kind[1:])


def _unsigned(value: "Any", size: int, least: int = 0) -> bytes:
    most = least + (1 << 8 * size) - 1
    if not isinstance(value, int) or not least <= value <= most:
        raise ValueError(f"{value} is not a whole number from {least} to {most}")
    return (value - least).to_bytes(size, "big")


def _encode_field(kind: str, size: int, value: "Any") -> bytes:
    if kind == "f":
        return ieee754.from_text(str(value))
    if kind == "p":
        return strings.pack(value, size)
    if kind == "l":
        return strings.to_latin1(value, size)
    if kind == "x":
        return bytes.fromhex(value)
    if kind == "b":
        if not 1 <= len(value) <= _MOST_CODES:
            raise ValueError(f"give 1 to {_MOST_CODES}, not {len(value)}")
        return b"".join(_unsigned(code, 1) for code in value)
    return _unsigned(value, size, 1900 if kind == "y" else 0)


def encode(command: int, fields: "Json") -> bytes:
    """A request's data, from fields like those of `decode`. A ValueError names the field and the cause."""
    layout = _layout(command, False)
    if layout is None:
        raise ValueError(f"the fields of command {command} are not known; send it raw")
    data, optional, unused = b"", False, set(fields)
    for field in layout:
        if field == "|":
            optional = True
            continue
        name, kind, size = _parts(field)
        if name not in fields:
            if optional:
                break
            raise ValueError(f"command {command} needs {name}")
        unused.remove(name)
        try:
            data += _encode_field(kind, size, fields[name])
        except ValueError as error:
            raise Invalid("{}: {}", name, error)
    if unused:
        raise ValueError(f"command {command} has no place for {min(unused)}")
    return data


def _decode_field(kind: str, data: bytes, number: "Callable[[bytes], Any]") -> "Any":
    if kind == "f":
        return number(data)
    if kind == "p":
        return strings.unpack(data)
    if kind == "l":
        return strings.from_latin1(data)
    if kind == "x":
        return data.hex().upper()
    if kind == "b":
        return list(data)
    return int.from_bytes(data, "big") + (1900 if kind == "y" else 0)


def _decode(key: object, data: bytes, reply: bool, number: "Callable[[bytes], Any]") -> "Json":
    fields: Json = {}
    for field in _layout(key, reply) or ():
        if field == "|":
            continue
        name, kind, size = _parts(field)
        if kind == "*":
            group = f"{key}.{name}"
            step = sum(_parts(member)[2] for member in _layout(group, True) or ())
            size = min(size, len(data) // step) * step
            fields[name] = [_decode(group, data[at : at + step], True, number) for at in range(0, size, step)]
        else:
            # Text and status bytes are of use even when cut short.
            if not data or (len(data) < size and kind in "uf"):
                break
            size = size or len(data)
            fields[name] = _decode_field(kind, data[:size], number)
        data = data[size:]
    return fields


def _identity(data: bytes) -> "Json":
    fields = _decode("identity", data, True, ieee754.to_text)
    fields.pop("expansion_code", None)
    if "universal_revision" in fields and fields["universal_revision"] < 7:
        fields["manufacturer_id"], fields["device_type"] = divmod(fields.pop("expanded_device_type"), 256)
    if "hardware_revision" in fields:
        fields["hardware_revision"], fields["signalling_code"] = divmod(fields["hardware_revision"], 8)
    if "device_id" in fields:
        fields["long_address"] = (bytes((data[1] & 0x3F, data[2])) + data[9:12]).hex().upper()
    return fields


def decode(
    command: int, data: bytes, reply: bool = True, number: "Callable[[bytes], Any]" = ieee754.to_text
) -> "Json":
    """The fields that arrived: real devices send fewer or more bytes than their revision says.

    `data` is without the status bytes. `number` converts each IEEE 754 value.
    """
    if not data:
        return {}
    if reply and command in (0, 11, 21):
        return _identity(data)
    return _decode(command, data, reply, number)
