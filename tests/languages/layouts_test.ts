// Generated code for the kinds of existing senders, as a program would use it.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compareGenerated, generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, jsonClient, service } from "../../src/service/mod.ts";
import { EveryLayout } from "../support/every_kind.ts";
import { cast, float32bits, packed } from "../support/foreign.ts";
import { toHex } from "../support/hex.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf } from "../support/tools.ts";
import { withServer } from "../system/servers.ts";
import { buildCpp, buildGo } from "./drivers.ts";

const Level = s.enumOf({ debug: 10, info: 20 });
const Method = s.enumOf({ get: "GET" });
const Event = s.record({
  level: Level,
  method: Method,
  drift: s.optional(s.int("cast8"), -3),
  ratio: s.optional(s.float("bits32"), 0.1),
  at: s.date("seconds"),
  args: s.counted(s.array(s.variant)),
  note: s.optional(s.byteString),
});
const Command = s.coded("type", { event: [7, Event] }, { unknown: "other" });
const description = describe({ Level, Method, Event, Command });

const hexOf = (...vector: Parameters<typeof packed>) =>
  toHex(packed(...vector)).replaceAll(" ", "");

const OUTPUT = [
  hexOf(7, 20, "GET", 0xfd, float32bits(0.1), cast(-60), 2, 80, "wide"),
  hexOf(9, "x"),
  "invalid-value code",
  "invalid-value level",
  "info",
];

suite("a program with generated layouts", () => {
  it("writes them in Go", () =>
    inScratchFolder((folder) => {
      const program = buildGo(
        folder,
        description,
        `package main
        import ("fmt"; "time")
        func show(command Command) {
          data, err := command.MarshalBinary()
          if fault, ok := err.(*Error); ok { fmt.Println(fault.Kind, fault.Path[0]) } else { fmt.Printf("%x\\n", data) }
        }
        func main() {
          drift, ratio := int8(-3), float32(0.1)
          event := Event{Level: LevelInfo, Method: MethodGet, Drift: &drift, Ratio: &ratio, At: time.Unix(-60, 5), Args: []any{uint64(80), "wide"}}
          show(Command{Event: &event})
          show(Command{Other: &UnknownCase[uint64]{Code: 9, Elements: []any{"x"}}})
          show(Command{Other: &UnknownCase[uint64]{Code: 7}})
          show(Command{Event: &Event{}})
          fmt.Println(LevelInfo)
          event.Args = []any{80}
          _, err := event.MarshalBinary()
          fmt.Println(err.(*Error).Detail)
        }`,
      );
      assertEquals(outputOf(program, []).trimEnd().split("\n"), [
        ...OUTPUT,
        "a variant is a uint64, a string or a []byte, got int",
      ]);
    }));

  it("writes them in C++", () =>
    inScratchFolder((folder) => {
      const program = buildCpp(
        folder,
        [description],
        `#include <iostream>
        void show(const Command& command) {
          std::vector<std::uint8_t> data;
          if (auto error = encode(command, data)) std::cout << error->kind << ' ' << std::get<0>(error->path[0]);
          for (auto byte : data) std::cout << "0123456789abcdef"[byte >> 4] << "0123456789abcdef"[byte & 15];
          std::cout << '\\n';
        }
        int main() {
          Event event;
          event.level = Level::kInfo;
          event.method.code = Method::kGet;
          event.at = vv::TimeIn<std::chrono::seconds>(std::chrono::seconds(-60));
          event.args = {std::uint64_t{80}, "wide"};
          show({event});
          show({vv::UnknownCase<std::uint64_t>{9, {"x"}}});
          show({vv::UnknownCase<std::uint64_t>{7, {}}});
          show({Event{}});
          std::cout << to_string(Level::kInfo) << '\\n';
        }`,
      );
      assertEquals(outputOf(program, []).trimEnd().split("\n"), OUTPUT);
    }));

  it("serves them in Go, in binary and in JSON", () =>
    inScratchFolder((folder) => {
      const mirror = service({
        echo: { input: EveryLayout, output: EveryLayout },
      });
      const program = buildGo(
        folder,
        describe({ Layout: EveryLayout, mirror }),
        `package main
        import ("context"; "log"; "net/http"; "os")
        type server struct{}
        func (server) Echo(_ context.Context, layout Layout) (Layout, error) { return layout, nil }
        func main() { log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), &MirrorHandler{Server: server{}})) }`,
        { json: true, service: true },
      );
      const value = unwrap(s.fromVector(EveryLayout, [
        ...[
          300,
          "PUT",
          "$",
          0xffff,
          "tip",
          1,
          2,
          0,
          3,
          "note",
          new Uint8Array(0),
        ],
        ...[200, 1_700_000_000_123_456_789n, "key", 2n ** 63n],
      ]));
      return withServer(() => [program], "", async (url) => {
        for (const api of [client(mirror, url), jsonClient(mirror, url)]) {
          const echo = unwrap(await api.echo(value));
          assertEquals(
            s.encode(EveryLayout, echo),
            s.encode(EveryLayout, value),
          );
        }
      });
    }));
});

suite("the generated names of layouts", () => {
  const Empty = s.record({});

  it("give way to a schema called UnknownCase", () =>
    assertStringIncludes(
      generate("go", describe({ Command, UnknownCase: Empty }), "main"),
      "Other *UnknownCase2[uint64]",
    ));

  it("follow their codes, and not their order", () => {
    const coded = (cases: object) =>
      describe({ T: s.coded("t", cases as never, { unknown: "other" }) });
    const [A, B] = [s.record({ a: s.uint }), s.record({ b: s.uint })];
    const before = coded({ a: [1, A], b: [2, B] });
    for (const language of ["go", "cpp"] as const) {
      assertEquals(
        compareGenerated(
          language,
          before,
          coded({ c: [3, Empty], b: [2, B], a: [1, A] }),
        ),
        [],
      );
      const swapped = compareGenerated(
        language,
        before,
        coded({ a: [2, A], b: [1, B] }),
      );
      assertEquals(swapped[0]!.severity, "breaking");
    }
  });
});
