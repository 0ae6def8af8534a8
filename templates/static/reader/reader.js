// The scripts of a passage's page. It can be read, and its links followed, without them.

import { enableMarginMarks } from "./margin-marks.js";
import { enableSelectionMenu } from "./selection-menu.js";

enableMarginMarks();
enableSelectionMenu();
