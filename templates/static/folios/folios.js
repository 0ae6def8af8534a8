// The reader's page of a text with folios.

import { Facsimile } from "./facsimile.js";

new Facsimile(document.getElementById("facsimile"));
