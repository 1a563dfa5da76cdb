// Every word on the page: English, then Chinese.

const WORDS = {
  title: ["Simulated bench", "模拟校准台"],
  "other language": ["中文", "English"],
  calibrator: ["Temperature calibrator", "温度校验仪"],
  screen: ["The calibrator's display", "校验仪显示屏"],
  "key BACK": ["BACK", "返回"],
  "key DEL": ["DEL", "删除"],
  "key OFF": ["OFF", "关闭输出"],
  "key OK": ["OK", "确定"],
  keyboard: [
    "Keyboard: F1–F4 or Q W E R, digits, arrows, Enter, Esc, Backspace, End (OFF)",
    "键盘：F1–F4 或 Q W E R、数字、方向键、回车、Esc、退格；End 关闭输出",
  ],

  example: ["Example", "示例"],
  "own tasks": ["Your tasks on the calibrator", "校验仪上的自有任务"],
  transmitter: ["Transmitter", "温度变送器"],
  "transmitter-hart": ["HART transmitter", "HART 变送器"],
  "transmitter-strokes": ["Transmitter, up and down", "变送器（上下行程）"],
  "transmitter-unattended": ["Transmitter, unattended", "变送器（无人值守）"],
  "transmitter-with-sensor": ["Transmitter with its sensor", "带传感器的变送器"],
  "transmitter-digital": ["Transmitter with a digital output", "数字输出变送器"],
  thermometer: ["Thermometers in a bath", "数字温度计（恒温槽）"],
  "thermometer-furnace": ["Thermometer in a furnace", "数字温度计（检定炉）"],
  wbgt: ["WBGT meter", "WBGT 指数仪"],
  online: ["Online monitoring system", "温度在线测量系统"],

  "take over": ["Let the operator take over", "交给自动操作员"],
  "hand back": ["Hand back to me", "改为手动操作"],
  obey: ["Do what the screen says", "按屏幕提示操作"],
  elapsed: ["Simulated time", "模拟时间"],
  speed: ["Speed of time", "时间倍速"],
  max: ["Max", "最快"],
  "your turn": [
    "The keys are yours. When the screen asks for wiring or a bath, do it below, or have it done for you.",
    "请操作按键。屏幕要求接线或设定恒温槽时，可在下方操作，或点“按屏幕提示操作”。",
  ],
  "operator's turn": [
    "The automatic operator is reading the screen and pressing the keys. Press any key to take them back.",
    "自动操作员正在读屏并按键。按任意键即可收回操作。",
  ],
  unfinished: [
    "The run of {} is unfinished. Finish or end it on the calibrator, and the bench changes to {}.",
    "任务 {} 尚未完成。请先在校验仪上完成或结束它，校准台随后换为 {}。",
  ],
  offline: ["The simulator has stopped. Start it again with: fieldcal sim", "模拟器已停止。请重新运行：fieldcal sim"],
  "not a number": ["“{}” is not a number.", "“{}”不是数字。"],

  wiring: ["Wiring and true values", "接线与真值"],
  room: ["Room {} °C, {} %RH", "环境 {} °C，{} %RH"],
  source: ["Source", "输出"],
  input: ["Input", "测量"],
  reference: ["Reference", "标准器"],
  "not connected": ["not connected", "未连接"],
  "source off": ["off", "已关闭"],
  "and more": ["and {} more", "另有 {} 台"],
  ohm: ["Ω", "Ω"],
  "loop supply": ["24 V loop on", "24 V 回路供电"],
  hart: ["HART", "HART"],
  display: ["display", "数字显示"],

  "sensors in": ["Sensors in", "传感器置于"],
  "room air": ["Room air", "室内空气"],
  bath: ["Bath", "恒温槽"],
  "dry-block": ["Dry block", "干体炉"],
  furnace: ["Furnace", "检定炉"],
  chamber: ["Chamber", "恒温箱"],
  cell: ["Triple point cell", "水三相点瓶"],
  none: ["None", "无"],
  setting: ["Setting", "设定温度"],
  set: ["Set", "设定"],
  "set to": ["set to {} °C", "设定 {} °C"],
  off: ["off", "未开启"],

  controllers: ["Heat sources with a serial port", "带串口的温度源"],
  "heat source": ["Heat source", "温度源"],
  control: ["Control", "控温"],
  on: ["on", "已开启"],
  "own reading": ["Its own reading", "自身示值"],
  "true temperature": ["True temperature", "真实温度"],
  "plug in": ["Plug in RS-232", "接上 RS-232"],
  unplug: ["Unplug RS-232", "拔下 RS-232"],
  heard: ["Last heard", "最近接收"],
  said: ["Last sent", "最近发送"],

  unit: ["Unit", "被校仪器"],
  range: ["Range", "测量范围"],
  shows: ["Shows", "示值"],
  "true error": ["True error at the ends", "上下限处的真实误差"],
  connect: ["Connect", "连接"],
  disconnect: ["Disconnect", "断开"],
  trim: ["Trim", "调整"],

  "kind of": ["Kind of {}", "{} 的类型"],
  ordinary: ["Ordinary HART transmitter", "普通 HART 变送器"],
  multidrop: ["In multidrop, with a parked current", "多点模式，电流固定"],
  "slow-start": ["Takes 29 s to start", "启动需 29 s"],
  "no-trim-commands": ["Has no trim commands", "没有微调命令"],
  "write-protected": ["Write protected", "已写保护"],
  "pulsed-excitation": ["Pulses its RTD current", "热电阻激励为脉冲式"],
  bursting: ["In burst mode", "突发模式"],
  "bad-parity": ["On a noisy loop: flipped bits", "回路有干扰：数据位出错"],
  "make steady": ["Make it steady", "改为恒定激励"],
  "is pulsing": ["Pulsed", "脉冲激励"],
  "is steady": ["Steady until its power is cut", "断电前保持恒定"],
  "burst on": ["Burst mode is on", "突发模式已开启"],
  "burst off": ["Burst mode is off", "突发模式已关闭"],

  faults: ["Faults", "故障"],
  inject: ["Inject", "注入"],
  "cut power": ["Cut the power", "断电重启"],
  signals: ["Your own signals", "自定信号"],
  "on input": ["on the {} input", "加到 {} 输入端"],
  "loop back": ["Wire the source to this input", "将输出端接到此输入端"],
  "source gives": ["Source: {}", "输出：{}"],
  "source to": ["Source to the {} input", "输出端接 {} 输入端"],
  apply: ["Apply", "施加"],
  remove: ["Remove", "撤除"],

  "open-sensor": ["Broken sensor", "传感器断线"],
  "over-range": ["Inputs over range", "输入超量程"],
  "open-loop": ["Broken current loop", "电流回路断开"],
  "excitation-low": ["Ω source: excitation too low", "电阻输出：激励电流过小"],
  "excitation-high": ["Ω source: excitation too high", "电阻输出：激励电流过大"],
  "excitation-pulsed": ["Ω source: pulsed excitation", "电阻输出：脉冲激励"],
  "adc-checksum": ["ADC: flipped bits", "ADC：数据位出错"],
  "adc-silent": ["ADC: no answer", "ADC：无应答"],
  "millivolt-dac-silent": ["mV DAC: no answer", "mV DAC：无应答"],
  "process-dac-silent": ["mA and V DAC: no answer", "mA、V DAC：无应答"],
  "output-hot": ["mA output overheats", "电流输出过热"],
  "junction-silent": ["Junction sensor: no answer", "参考端传感器：无应答"],
  "clock-silent": ["Clock: no answer", "时钟：无应答"],
  "clock-stopped": ["Clock has lost its time", "时钟时间丢失"],
  "low-battery": ["Low battery", "电池电量低"],
  "heat-silent": ["Heat source: no answer", "温度源：无应答"],
  "heat-garbled": ["Heat source: flipped bits", "温度源：数据位出错"],
  "heat-local": ["Heat source: in local mode", "温度源：处于本地模式"],
  "heat-stuck": ["Heat source: does not move", "温度源：温度不变化"],
  "heat-runaway": ["Heat source: runs away", "温度源：加热失控"],
  "heat-sensor-off": ["Heat source: reads 25 K low", "温度源：示值偏低 25 K"],
  "heat-fahrenheit": ["Heat source: set to °F", "温度源：单位设为 °F"],

  certificates: ["Certificates", "校准证书"],
  "raw record": ["Raw record", "原始记录"],
  "no records": ["A finished calibration appears here.", "校准完成后，可在此下载证书。"],
  "serial port": ["Serial port, for push, pull and mpremote:", "串口（用于 push、pull 和 mpremote）："],
};

const wanted = new URLSearchParams(location.search).get("lang") ?? navigator.language;
export let language = wanted.startsWith("zh") ? "zh" : "en";

export function switchLanguage() {
  language = language === "zh" ? "en" : "zh";
  history.replaceState(null, "", `?lang=${language}`);
}

// A name with no entry stands for itself.
export function word(name, ...values) {
  if (!Object.hasOwn(WORDS, name)) return name;
  return WORDS[name][language === "zh" ? 1 : 0].replaceAll("{}", () => values.shift());
}
