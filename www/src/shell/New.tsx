import { startDrawing } from "../draw/start";
import { openModel } from "../state/address";
import { MenuItem } from "../ui/Menu";

const ZONELAB = `# My model

process P {
  clock x
  initial location a invariant x <= 2
  location b

  a -> b when x >= 1
}

check "b can be reached" reach P.b
`;

const UPPAAL = `// My model

process P() {
  clock x;
  state a { x <= 2 }, b;
  init a;
  trans a -> b { guard x >= 1; };
}

system P;

E<> P.b
`;

export function New() {
  return (
    <>
      <MenuItem
        label="Draw a model"
        hint="Start from one location; the text is written for you"
        onClick={startDrawing}
      />
      <MenuItem
        label="Write a model"
        hint="Start from a few lines of text"
        onClick={() => openModel({ text: ZONELAB })}
      />
      <MenuItem
        label="Write an UPPAAL model"
        hint="In UPPAAL’s syntax; it downloads as .xml"
        onClick={() => openModel({ text: UPPAAL })}
      />
    </>
  );
}
