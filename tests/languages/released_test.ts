// Programs that use every name that a release generated still build, and mean the same.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as reflect from "../../src/reflect/mod.ts";
import format2 from "../released/93b3d39/description.json" with {
  type: "json",
};
import graphs from "../released/93b3d39/graphs.json" with { type: "json" };
import messages from "../released/93b3d39/mapping.json" with { type: "json" };
import protocol from "../released/93b3d39/protocol.json" with { type: "json" };
import { Folders, subjects, Terms } from "../released/93b3d39/schemas.ts";
import description from "../released/c861611/description.json" with {
  type: "json",
};
import goFields from "../released/c861611/generated/go_fields.json" with {
  type: "json",
};
import mapping from "../released/c861611/mapping.json" with { type: "json" };
import format3 from "../released/eb0f436/description.json" with {
  type: "json",
};
import guarded from "../released/eb0f436/protocol.json" with { type: "json" };
import * as s from "../../src/schema/mod.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root } from "../support/tools.ts";
import { buildCpp, buildGo } from "./drivers.ts";

const pinned = (name: string, release = "c861611") =>
  readFileSync(
    join(root, "tests/released", release, "generated", name),
    "utf8",
  );
const { hex } = mapping.everything;

describe("the generated names of c861611", () => {
  it("stay in Go", () =>
    inScratchFolder((folder) => {
      const program = buildGo(folder, description as never, pinned("names.go"));
      assertEquals(JSON.parse(outputOf(program, [hex])), goFields);
    }));

  it("stay in C++", () =>
    inScratchFolder((folder) => {
      const program = buildCpp(
        folder,
        [description as never],
        pinned("names.cpp"),
        [],
      );
      assertEquals(outputOf(program, [hex]), "");
    }));
});

describe("a C++ program of c861611", () => {
  it("keeps its own template to_string, and its constexpr structs", () =>
    inScratchFolder((folder) => {
      const Role = s.enumOf(["guest", "admin"]);
      const Point = s.tuple([
        s.i64,
        s.retired(s.bool),
        s.optional(s.float, -0),
        s.nullable(s.bool),
      ]);
      const Paging = s.record({
        limit: s.optional(s.uint, 20),
        role: s.optional(Role, "admin"),
        at: s.optional(s.date, new Date(-5)),
        id: s.optional(s.uuid, "00000000-0000-0000-0000-0000000000ff"),
        none: s.optional(s.nullable(s.u64), null),
        some: s.optional(s.nullable(s.u64), 2n ** 64n - 1n),
        point: s.optional(
          Point,
          [-(2n ** 63n), undefined, undefined, true] as never,
        ),
        choice: s.optional(s.union({ a: s.float, b: s.int }), {
          kind: "b",
          value: -7,
        }),
        odd: s.optional(s.float, NaN),
      });
      const main = `#include <iostream>
        template <class T> std::string to_string(const T&) { return "mine"; }
        constexpr Paging start{};
        static_assert(start.limit == 20 && start.role == Role::kAdmin && std::get<1>(start.choice.value) == -7);
        int main() {
          // An empty record is read as all its fallbacks.
          std::vector<std::uint8_t> nothing{0}, ours, read;
          Paging decoded;
          if (decode(nothing.data(), 1, decoded) || encode(decoded, read) || encode(start, ours)) return 1;
          std::string_view (*generated)(Role) = shop::messages::to_string;
          std::cout << to_string(start.role) << generated(start.role) << (ours == read);
        }`;
      const program = buildCpp(
        folder,
        [reflect.describe({ Role, Paging })],
        main,
        [],
      );
      assertEquals(outputOf(program, []), "mineadmin1");
    }));
});

describe("the generated code of 93b3d39", () => {
  it("keeps to_string of what converts to an enum", () =>
    inScratchFolder((folder) => {
      const Role = s.enumOf(["guest", "admin"]);
      const Size = s.enumOf(["small", "large"]);
      const main = `#include <atomic>
        #include <functional>
        #include <iostream>
        struct Held { operator Size() { return Size::kSmall; } };
        int main() {
          std::atomic<Role> role{Role::kAdmin};
          const Size size = Size::kLarge;
          std::cout << to_string(role) << to_string(std::cref(size)) << to_string(Held{}) << to_string(size);
        }`;
      const types = reflect.describe({ Role, Size });
      assertEquals(
        outputOf(buildCpp(folder, [types], main, []), []),
        "adminlargesmalllarge",
      );
    }));

  it("shares a namespace with a new C++ header", () =>
    inScratchFolder((folder) => {
      const New = s.record({
        name: s.optional(s.constrain(s.string, { maxLength: 3 }), "new"),
      });
      const main = `${pinned("old.hpp", "93b3d39")}
        #include <iostream>
        int main() {
          std::vector<std::uint8_t> data;
          New read;
          if (encode(Old{}, data) || decode(data.data(), data.size(), read)) return 1;
          std::cout << New{}.name << read.name;
        }`;
      assertEquals(
        outputOf(buildCpp(folder, [reflect.describe({ New })], main, []), []),
        "newold",
      );
    }));

  const inputs = [
    messages.note.hex,
    messages.cycles.hex,
    protocol["binary stream"].reply.body,
  ];
  for (
    const [source, description] of Object.entries({
      "its descriptions": {
        ...format2,
        schemas: { ...format2.schemas, ...graphs.schemas },
      },
      "the same schemas": reflect.describe({ ...subjects, Folders, Terms }),
    })
  ) {
    it(`serves its Go program, from ${source}`, () =>
      inScratchFolder((folder) => {
        const main = pinned("program.go", "93b3d39");
        const program = buildGo(folder, description as never, main, {
          json: true,
        });
        assertEquals(outputOf(program, inputs).split("\n"), [
          "3 A 0 1 2",
          '12 {"id":"7","text":"tea","stars":4,"grade":"A+"} true',
          "true",
          "/ home",
          "item 0",
          "item 1",
          "frame 1",
          "",
        ]);
      }));

    it(`serves its C++ program, from ${source}`, () =>
      inScratchFolder((folder) => {
        const main = pinned("program.cpp", "93b3d39");
        const program = buildCpp(folder, [description as never], main, []);
        assertEquals(
          outputOf(program, inputs),
          "3 A 1\n12 tea 11\ninvalid-value\n/ home\n",
        );
      }));
  }
});

describe("the generated code of eb0f436", () => {
  it("serves its Go program, which has groups and guards", () =>
    inScratchFolder((folder) => {
      const main = pinned("program.go", "eb0f436");
      const program = buildGo(folder, format3 as never, main, {
        json: true,
        service: true,
      });
      assertEquals(outputOf(program, []).split("\n"), [
        '{"name":"root","role":"guest"} true 2 admin application/vnd.variantvector',
        "[{b 0} {a 1}] true",
        "500 internal-error false true",
        "tick tick <nil>",
        "",
      ]);
    }));

  it("serves its C++ program", () =>
    inScratchFolder((folder) => {
      const main = pinned("program.cpp", "eb0f436");
      const program = buildCpp(folder, [format3 as never], main, []);
      assertEquals(
        outputOf(program, [guarded["binary graph"].reply.body]),
        "a 1\nguest admin 1\nlimit-exceeded\n",
      );
    }));
});
