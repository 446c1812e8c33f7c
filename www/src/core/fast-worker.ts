import * as glue from "../../wasm/zonelab";
import { serve } from "./serve";

serve(glue);
