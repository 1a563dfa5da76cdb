"""A sensor's name as data sheets and nameplates print it. The firmware's `spelling` reads the usual forms."""

import re

from calibrator.sensors import spelling
from fieldcal._inputs.user_files import plain

# Words that say only what the name says already.
_PADDING = re.compile(
    r"热电偶|熱電偶|熱電対|[铂铜镍]?热?电阻|分度号:?|thermocouple|\b(?:T/?C|RTD|Typ)\b|^Т[СC][ПМН]\b|ohms?|Ω",
    re.IGNORECASE,
)
_MATERIALS = {
    "K": "NiCr-Ni NiCr-NiAl NiCr-NiSi Chromel-Alumel 镍铬-镍硅 镍铬-镍铝 ТХА ХА ТХА(K) ТХА(К)",
    "N": "NiCrSi-NiSi Nicrosil-Nisil 镍铬硅-镍硅 镍铬硅-镍硅镁",
    "E": "NiCr-CuNi 镍铬-铜镍 镍铬-康铜",
    # Not Fe-CuNi or Cu-CuNi, which are also DIN's L and U.
    "J": "铁-铜镍 铁-康铜",
    "T": "铜-铜镍 铜-康铜",
    "S": "Pt10Rh-Pt PtRh10-Pt 铂铑10-铂",
    "R": "Pt13Rh-Pt PtRh13-Pt 铂铑13-铂",
    "B": "Pt30Rh-Pt6Rh PtRh30-PtRh6 铂铑30-铂铑6",
    "C": "钨铼5-26 钨铼5-钨铼26",
    "D": "钨铼3-25 钨铼3-钨铼25",
    "XK": "ТХК ТХК(L) ХК(L) XK(L) TXK Chromel-Copel",
    "A-1": "ТВР(А-1) ВР(А-1) ВР-1",
    "Au/Pt": "金-铂",
    "Pt/Pd": "铂-钯",
}


def _key(text: str) -> str:
    return re.sub(r"[-\s/()%型]", "", text).upper()


_BY_MATERIALS = {_key(written): name for name, forms in _MATERIALS.items() for written in forms.split()}


def sensor_name(written: object) -> str:
    """The name that tasks and records hold. Raises ValueError with the cause."""
    text = re.sub(r"[\u2010-\u2015]", "-", plain(str(written)))
    # The firmware knows the Cyrillic letters only as capitals.
    text = re.sub(r"[а-я]", lambda letter: letter[0].upper(), text)
    text = _PADDING.sub(" ", text).strip() or text
    return _BY_MATERIALS.get(_key(text)) or spelling.sensor_name(text)
