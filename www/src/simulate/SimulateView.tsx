import "./simulate.css";
import { inspected, model } from "../state/model";
import { Switch } from "../ui/Switch";
import { ByHand } from "./ByHand";
import { ByWord } from "./ByWord";
import { byWord, mode } from "./choice";

export default function SimulateView() {
  if (!model.value)
    return <p class="blank">{inspected.value && "You can step through the model once it has no errors."}</p>;
  return (
    <div class="simulate">
      <Switch
        label="How to run the model"
        titles={{ hand: "By hand", word: "By a timed word" }}
        chosen={byWord() ? "word" : "hand"}
        onChoose={(name) => (mode.value = name)}
      />
      {byWord() ? <ByWord /> : <ByHand />}
    </div>
  );
}
