import { openModel } from "../state/address";

const ONE_LOCATION = `# My model

process P {
  initial location q0
}
`;

/** Opens a model of one location, with the drawing tools. */
export const startDrawing = () => openModel({ text: ONE_LOCATION, keys: { draw: "1" } });
