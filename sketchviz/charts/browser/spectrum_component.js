// The spectrum editor in Streamlit, beside a lesson's controls.

import { SpectrumEditor } from "./spectrum_editor.js";

export default function render({ data, parentElement, setTriggerValue }) {
  if (!parentElement.sketchviz?.root.isConnected)
    parentElement.sketchviz = new SpectrumEditor(parentElement);
  parentElement.sketchviz.report = (changes) => setTriggerValue("drawn", changes);
  parentElement.sketchviz.update(data);
}
