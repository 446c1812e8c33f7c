import * as glue from "../../wasm/small/zonelab";
import { serve } from "./serve";

serve(glue);
