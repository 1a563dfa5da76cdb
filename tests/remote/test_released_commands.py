"""Every command of firmware 0.1.0, with the reply that its manual promises. Users' scripts rely on them."""

import re

import pytest
from pytest import approx

from instrument.rig import connected

# On the inputs: 12 mA, 5 V, 4.096 mV (type K at 100 °C) and 138.5055 Ω (Pt100 at 100 °C).
SIGNALS = {"mA": 12, "V": 5, "mV": 4.096, "ohm": 138.5055}
# Lines, each with its reply: none, a pattern, or numbers.
SESSIONS = {
    "common": [
        ("*RST;*CLS;*WAI;*IDN?", r"fieldcal,pico,[0-9A-F]{16},[\d.]+"),
        ("*ESE 1;*SRE 32;*OPC;*ESE?;*SRE?;*STB?;*ESR?;*OPC?;*TST?", "1;32;96;1;1;0"),
        ("SYSTem:ERRor?;ERRor:NEXT?;COUNt?", '0,"No error";0,"No error";0'),
        ("SYSTem:FAULt?;VERSion?;PROBe:CATalog?", '"";1999.0;""'),
        ("SYSTem:CLOCk 2020,2,29,12,0,0;CLOCk?", r'"2020-02-29T12:00:0\d"'),
    ],
    "measuring": [
        ("CONFigure:CURRent;:CONFigure2:VOLTage;:CONFigure1?;CONFigure2?", '"mA",4;"V",4'),
        ("CONFigure:CURRent:DC;:CONFigure2:VOLTage:DC;:READ?;READ2?;FETCh?;FETCh2?", [0.012, 5, 0.012, 5]),
        ("CONFigure2:OFF;:CONFigure:LVOLtage;:CONFigure?;CONFigure2?", '"mV",4;"",4'),
        ("CONFigure:FRESistance;:CONFigure?", '"ohm",4'),
        ("CONFigure:RESistance;:CONFigure?;CONFigure:RESistance 3;:CONFigure?", '"ohm",2;"ohm",3'),
        ("CONFigure:TEMPerature Pt100,3;:CONFigure?", '"Pt100",3'),
        ("MEASure:CURRent?;CURRent:DC?;:MEASure:VOLTage?;VOLTage:DC?", [0.012, 0.012, 5, 5]),
        ("MEASure:LVOLtage?;FRESistance?;RESistance?;RESistance? 3", [0.004096, *[138.5055] * 3]),
        ("MEASure:TEMPerature? Pt100,4;:FETCh:SIGNal?;STABle?", [100, 138.5055, 0]),
        ("SENSe:RANGe 1KOHM;RANGe?;RANGe AUTO;:READ?;:SENSe:RANGe?", [4000, 100, 498]),
        ("SENSe:AVERage:COUNt 2;COUNt?;:SENSe:BAND 0.5;BAND?", [2, 0.5]),
        ("CALCulate:AVERage:CLEar;COUNt?", "0"),
        ("READ?;:CALCulate:AVERage:MINimum?;MAXimum?;AVERage?;COUNt?", [100, 100, 100, 100, 2]),
        ("SENSe:RJUNction OFF;RJUNction?;RJUNction INTernal;RJUNction?", "OFF;INT"),
        ("SENSe:RJUNction FIXed,0;:MEASure:TEMPerature? K;:FETCh:RJUNction?", [100, 0]),
        ("SENSe:RJUNction?;RJUNction EXTernal;RJUNction?", "FIX;EXT"),
        ("UNIT:TEMPerature F;TEMPerature?;TEMPerature K;TEMPerature?;TEMPerature C;TEMPerature?", "F;K;C"),
    ],
    "sourcing": [
        ("SOURce:FUNCtion CURRent;FUNCtion?;FUNCtion SINK;FUNCtion?", '"mA";"sink"'),
        ("SOURce:FUNCtion LVOLtage;FUNCtion?;FUNCtion RESistance;FUNCtion?", '"mV";"ohm"'),
        ("SOURce:FUNCtion TEMPerature,Pt100;LEVel 100;LEVel?;SIGNal?", [100, 138.5055]),
        ("SOURce:FUNCtion VOLTage;:SOURce 2500MV;SOURce?", [2.5]),
        ("SOURce:SPAN 1,5;SPAN?;PERCent 50PCT;PERCent?;LEVel?", [1, 5, 50, 3]),
        ("SOURce:STEP:SIZE?;SIZE 10;SIZE?", [25, 10]),
        ("SOURce:STEP UP;LEVel?;STEP DOWN;LEVel?", [3.4, 3]),
        ("OUTPut ON;OUTPut?;OUTPut:STATe OFF;STATe?", "1;0"),
        ("SOURce:SWEep RAMP,10S;SWEep?;SWEep STEP,2000MS,ONCE;SWEep?;SWEep OFF;SWEep?", "RAMP;STEP;OFF"),
        ("OUTPut:LOOP ON;LOOP?;HART?;HART 1;HART?", "1;0;1"),
        ("SOURce:FUNCtion OFF;FUNCtion?;:OUTPut?;OUTPut:LOOP?", '"";0;0'),
    ],
    "adjustment": [
        ("CALibration:DATE?", r'"\d{4}-\d\d-\d\d","\d{4}-\d\d-\d\d"'),
        ("CALibration:CATalog?", r'"measure 30 mA"(,"\w+ \d+ \w+"){12}'),
        ("CALibration:SECure:STATe?;STATe OFF,1234;STATe?;STATe ON;STATe?", "1;0;1"),
        ('CALibration:SECure:STATe OFF,1234;:CALibration:POINt? "source 10 V",ZERO', [0.1]),
        ('CALibration:VALue 0.1;POINt? "source 10 V",GAIN', [9.5]),
        ("CALibration:VALue 9.5V;SECure:CODE 4321;:CALibration:STORe;SECure:STATe?", "1"),
        ("CALibration:SECure:STATe OFF,4321;:CALibration:STORe 6", None),
    ],
    "tasks": [
        ("TASK:CATalog?;STATe?", '"job";IDLE,0,0,""'),
        ("TASK:STARt job;STATe?", 'RUNNING,0,0,"job"'),
        ("TASK:PAUSe", None),
        ("TASK:STATe?", '(PAUSED|IDLE),0,0,""'),
    ],
}


@pytest.mark.parametrize("subject", SESSIONS)
def test_every_released_command_works(subject):
    with connected() as remote:
        for unit, value in SIGNALS.items():
            remote.terminals.apply(unit, value)
        for line, expected in SESSIONS[subject]:
            if expected is None:
                remote.visa.write(line)
            elif isinstance(expected, str):
                assert re.fullmatch(expected, reply := remote.ask(line)), (line, reply)
            else:
                numbers = [float(word) for word in re.split("[;,]", remote.ask(line))]
                assert numbers == approx(expected, rel=5e-4), line
            assert remote.errors() == [], line
