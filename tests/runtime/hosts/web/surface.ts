// Holds both entry points to the types that the package declares.
import * as browser from "../../../../runtime/hosts/web/package/browser.js";
import * as nodejs from "../../../../runtime/hosts/web/package/nodejs.js";
import type * as declared from "../../../../runtime/hosts/web/package/types.js";

// The overloads for its events exist only in the types.
type Node = Omit<declared.ThrumNode, "addEventListener">;
type Surface = Omit<typeof declared, "ThrumNode"> & {
  ThrumNode: { create(...values: Parameters<typeof declared.ThrumNode.create>): Promise<Node> };
};

browser satisfies Surface;
nodejs satisfies Surface;

// Nothing public is left undeclared.
type Undeclared =
  | Exclude<keyof typeof browser | keyof typeof nodejs, keyof typeof declared>
  | Exclude<keyof browser.ThrumNode, keyof declared.ThrumNode>;
true satisfies [Undeclared] extends [never] ? true : false;
