// What programmers of each language expect of generated code.

import { assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../deno.json" with { type: "json" };
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf } from "../support/tools.ts";
import { buildCpp, buildGo } from "./drivers.ts";

const many = <T>(count: number, value: T) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`f${i}`, value]));

const Item = s.record({
  count: s.optional(s.uint, 7),
  tags: s.optional(s.array(s.string), ["a"]),
});
const Dir: s.Schema<unknown, never> = s.record({
  entries: s.dict(s.lazy(() => Dir)),
});
const Capped: s.Schema<unknown, never> = s.record({
  entries: s.constrain(s.dict(s.lazy(() => Capped)), { maxLength: 1 }),
});
const description = describe({
  Order: s.record({ item: Item, extra: s.json, grade: s.enumOf(["A+", "A"]) }),
  Id: s.union({ serial: s.uint, item: Item }),
  Odd: s.record({
    unmarshalFrom: s.uint,
    interface: s.uint,
    near: s.uint,
    si_addr: s.uint,
    slots: s.bool,
  }),
  Wide: s.array(s.record(many(40, s.optional(s.string, "")))),
  Dir,
  Dirs: s.record({ first: s.record({ name: s.bytes }) }),
  Capped,
  Flags: s.array(
    s.record({ bits: s.optional(s.bits, Array(4000).fill(true)) }),
  ),
  Texts: s.array(s.record({ text: s.optional(s.string, "x".repeat(2000)) })),
  Family: s.graph<object>((ref) => s.record({ parent: s.optional(ref) })),
});

suite("generated Go", () => {
  it("has fallbacks, prefixes, streams and errors as Go has them, within 64 MiB", () =>
    inScratchFolder((folder) => {
      const program = buildGo(
        folder,
        description,
        `package main
        import ("bufio"; "bytes"; "encoding"; "errors"; "fmt"; "io"; "runtime")
        func writeJSON() {}
        func readOrder() {}
        type decoder struct{}
        func main() {
          var order Order
          serial := uint64(4)
          fmt.Println(OrderGradeAPlus, OrderGradeAPlain, ID{Serial: &serial}, ID{}, Odd{}.UnmarshalFrom)
          one, _ := encoding.BinaryMarshaler(order).MarshalBinary()
          two := append(append([]byte{}, one...), one...)
          used, err := order.UnmarshalPrefix(two)
          fmt.Println(used == len(one), err, *order.Item.Count, *order.Item.Tags)
          for _, data := range [][]byte{{1, 2, 4, 1, 2}, {1, 2, 4, 1, 2, 9, 65}} {
            _, err = new(Dirs).UnmarshalPrefix(data)
            fmt.Println(err.(*Error).Kind)
          }
          for _, data := range [][]byte{two, two[:len(two)-1]} {
            r := bufio.NewReader(bytes.NewReader(data))
            first, second := order.UnmarshalFrom(r), order.UnmarshalFrom(r)
            fmt.Println(first, errors.Is(second, &Error{Kind: "truncated"}), order.UnmarshalFrom(r) == io.EOF)
          }
          fmt.Println(order.UnmarshalLimited(one, Limits{MaxBytes: 1 << 20}))
          empties := append([]byte{0xc3, 0xff, 0x70}, bytes.Repeat([]byte{2, 1, 0}, 262000)...)
          var before, after runtime.MemStats
          runtime.ReadMemStats(&before)
          err = new(Wide).UnmarshalBinary(empties)
          runtime.ReadMemStats(&after)
          fmt.Println(err.(*Error).Kind, after.TotalAlloc-before.TotalAlloc < 64<<20)
          err = new(Flags).UnmarshalBinary(append([]byte{0xc0, 0xea, 0x60}, empties[3:][:180000]...))
          runtime.ReadMemStats(&before)
          fmt.Println(err.(*Error).Kind, before.TotalAlloc-after.TotalAlloc < 64<<20)
          past := uint64(1)
          for _, family := range []Family{{}, {{Parent: &past}}, {{Parent: &past}, {}}} {
            _, err = family.MarshalBinary()
            _, inJSON := family.MarshalJSON()
            fmt.Println(err, inJSON != nil)
          }
        }`,
        { json: true },
      );
      assertEquals(outputOf(program, []).trimEnd().split("\n"), [
        "A+ A serial(4) <unset> 0",
        "true <nil> 7 [a]",
        "truncated",
        "invalid-value",
        "<nil> false true",
        "<nil> true true",
        "limit-exceeded in message at offset 0: the message is above Limits.MaxDepth, which is 0",
        "limit-exceeded true",
        "limit-exceeded true",
        "invalid-value in message at offset 0: a graph has at least its root true",
        `invalid-value in message[0]["parent"] at offset 0: position 1 is past the graph's 1 nodes true`,
        "<nil> false",
      ]);
    }));

  it("has the JSON form only under its flag", () => {
    const description = describe({ Item: s.record({ name: s.string }) });
    assertEquals(
      [false, true].map((json) =>
        generate("go", description, "shop", { json }).includes(
          "func vvFromJSON",
        )
      ),
      [false, true],
    );
  });
});

suite("generated C++", () => {
  it("has fallbacks, prefixes, equality and printing, within 64 MiB", () =>
    inScratchFolder((folder) => {
      const program = buildCpp(
        folder,
        [description, describe({ Many: s.union(many(300, s.uint)) })],
        `#include <iostream>
        #include <sys/resource.h>
        namespace shop::messages { bool operator==(const Odd&, const Odd&) { return false; } }
        int main() {
          Order order{}, again{};
          std::vector<std::uint8_t> data;
          std::size_t used = 0;
          if (encode(order, data) || encode(order, data) || decode_prefix(data.data(), data.size(), again, used)) return 1;
          std::cout << order.item.count << order.item.tags.at(0) << again.extra << (2 * used == data.size()) << to_string(OrderGrade::kAPlus) << " ";
          std::cout << (order != again) << (order.item == again.item) << (Odd{} == Odd{}) << (Dir{} == Dir{}) << " " << *decode(data.data(), 3, order) << " ";
          data = {1, 2, 4, 1, 2, 9, 65};
          Dirs dirs;
          std::cout << decode_prefix(data.data(), 5, dirs, used).value().kind << decode_prefix(data.data(), data.size(), dirs, used).value().kind << " ";
          data = {0xc3, 0xff, 0x70};
          for (int i = 0; i < 262000; i++) data.insert(data.end(), {2, 1, 0});
          Wide wide;
          rusage before, after;
          getrusage(RUSAGE_SELF, &before);
          std::cout << decode(data.data(), data.size(), wide).value().kind;
          getrusage(RUSAGE_SELF, &after);
          std::cout << (after.ru_maxrss - before.ru_maxrss < 64 << 10) << " ";
          data = {0xc1, 0xff, 0xb8};
          for (int i = 0; i < 131000; i++) data.insert(data.end(), {2, 3, 1, 1, 0});
          Texts texts;
          std::cout << !decode(data.data(), data.size(), texts) << texts.value.size() << texts.value.back().text << " " << TextsValue{}.text.size();
          getrusage(RUSAGE_SELF, &after);
          std::cout << " " << (after.ru_maxrss - before.ru_maxrss < 64 << 10) << " ";
          Capped capped;
          capped.entries.resize(2);
          capped.entries[1].first = "b";
          std::cout << encode(capped, data).value().kind << " " << encode(Family{}, data).value().kind << " ";
          std::cout << encode(Family{{{1u}}}, data).value().kind << !encode(Family{{{1u}, {}}}, data);
        }`,
        [],
      );
      assertEquals(
        outputOf(program, []),
        '7anull1A+ 1101 truncated in message["item"] at offset 3: the input ends in a field truncatedinvalid-value limit-exceeded1 1131000 2000 1 invalid-value invalid-value invalid-value1',
      );
    }));

  it("compiles after headers that make macros of its names, and leaves those", () =>
    inScratchFolder((folder) => {
      writeFileSync(
        join(folder, "a.hpp"),
        generate("cpp", description, "messages"),
      );
      writeFileSync(
        join(folder, "a.cpp"),
        '#include <signal.h>\n#include <X11/Xlib.h>\n#define interface struct\n#define near\n#define slots\n#include "a.hpp"\ninterface A { Bool b; };',
      );
      assertEquals(
        outputOf("g++", ["-std=c++17", "-fsyntax-only", "a.cpp"], folder),
        "",
      );
    }));

  it("does not compile beside a header of another version", () =>
    inScratchFolder((folder) => {
      const header = (Page: s.Schema<unknown, never>, name: string) =>
        generate("cpp", describe({ [name]: Page }), "messages");
      const { version } = manifest;
      writeFileSync(join(folder, "a.hpp"), header(Item, "A"));
      writeFileSync(
        join(folder, "b.hpp"),
        header(Item, "B").replaceAll(version.replaceAll(".", "_"), "9_9_9")
          .replaceAll(version, "9.9.9"),
      );
      writeFileSync(
        join(folder, "a.cpp"),
        '#include "a.hpp"\n#include "b.hpp"',
      );
      assertThrows(
        () => outputOf("g++", ["-std=c++17", "-fsyntax-only", "a.cpp"], folder),
        Error,
        "variantvector_v9_9_9",
      );
    }));

  it("does not link with another type of the same name, and can be declared ahead", () =>
    inScratchFolder((folder) => {
      for (
        const [name, Page] of Object.entries({
          a: s.record({ a: s.uint }),
          same: s.doc(s.record({ a: s.uint }), "A"),
          other: s.record({ b: s.string }),
        })
      ) {
        writeFileSync(
          join(folder, `${name}.hpp`),
          generate("cpp", describe({ Page }), "messages"),
        );
        writeFileSync(
          join(folder, `${name}.cpp`),
          `namespace messages { struct Page; }\n#include "${name}.hpp"\n${
            name === "a" ? "int main() {}" : ""
          }`,
        );
      }
      for (
        const command of [["g++"], ["g++", "-O2", "-flto"], ["clang++", "-O2"]]
      ) {
        const link = (second: string) =>
          outputOf(command[0]!, [
            ...command.slice(1),
            "-std=c++17",
            "a.cpp",
            second,
          ], folder);
        link("same.cpp");
        assertThrows(
          () => link("other.cpp"),
          Error,
          "differs.between.headers.messages.Page",
        );
      }
    }));
});
