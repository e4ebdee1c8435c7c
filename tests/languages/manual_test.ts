// What the manual shows of Go and C++ is compiled, and read by what it shows of TypeScript.

import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex } from "../support/hex.ts";
import { errorOf } from "../support/results.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root } from "../support/tools.ts";
import { EVERY_SERVER, withServer } from "../system/servers.ts";
import { CPP_FLAGS } from "./drivers.ts";

const read = (path: string) => readFileSync(join(root, path), "utf8");

describe("the README's edge function", () => {
  const [, vector, edge] = read("README.md").match(
    /```go\n(.*)\n```[^]*?```ts\n([^]*?)```/,
  )!;
  const sender = `package main
    import ("bytes"; "io"; "math"; "net/http"; "os"; "time")
    func main() {
      reply, err := http.Post(os.Args[1], "application/octet-stream", bytes.NewReader(pack(${vector})))
      if err != nil { panic(err) }
      io.Copy(os.Stdout, reply.Body)
    }`;

  it("gives the values that a Go program posts, on each runtime", () =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, "main.go"), sender);
      copyFileSync(
        join(root, "examples/agent/go/vector.go"),
        join(folder, "vector.go"),
      );
      outputOf("go", ["build", "-o", "post", "main.go", "vector.go"], folder);
      // Inside the package, where its name resolves.
      const module = "./dist/readme.ts";
      writeFileSync(join(root, module), edge!);
      try {
        for (const launch of Object.values(EVERY_SERVER)) {
          await withServer(launch, module, (url) => {
            const before = Date.now();
            const [text, time] = outputOf(join(folder, "post"), [`${url}`])
              .split(" at ");
            assertEquals(text, "roof: 21.5 °C");
            assert(
              before <= Date.parse(time!) && Date.parse(time!) <= Date.now(),
              time,
            );
            return Promise.resolve();
          });
        }
      } finally {
        rmSync(join(root, module));
      }
    }));
});

describe("the table of casts in senders.md", () => {
  const table = read("docs/senders.md").match(
    /^\| Go .*\n.*\n((?:\|.*\n)+)/m,
  )![1]!;
  const rows = table.trimEnd().split("\n").map((row) =>
    row.split("|").slice(1, -1).map((cell) => cell.match(/`(.*?)`/)![1]!)
  );

  function assertRead(printed: string) {
    const values = printed.trim().split("\n").map((digits, i) =>
      unwrap(
        s.fromVector(new Function("s", `return s.${rows[i]![2]}`)(s), [
          BigInt(digits),
        ]),
      )
    );
    assertEquals(values.slice(0, 5), [42, -42, -42, 21.5, 0.25]);
    assertEquals(values.length, 7);
    for (const time of values.slice(5)) {
      assertLess(Math.abs(Date.now() - Number(time)), 60_000);
    }
  }

  it("holds for Go", () =>
    inScratchFolder((folder) => {
      writeFileSync(
        join(folder, "main.go"),
        `package main
        import ("fmt"; "math"; "time")
        func main() {
          n, x, f := 42, 21.5, float32(0.25)
          for _, element := range []any{${
          rows.map(([go]) => go)
        }} { fmt.Println(element.(uint64)) }
        }`,
      );
      assertRead(outputOf("go", ["run", "main.go"], folder));
    }));

  it("holds for C++", () =>
    inScratchFolder((folder) => {
      writeFileSync(
        join(folder, "main.cpp"),
        `${
          "bit chrono cstdint ctime iostream string variant vector".split(" ")
            .map((name) => `#include <${name}>\n`).join("")
        }
        using namespace std::chrono;
        int main() {
          const auto ms = duration_cast<milliseconds>(system_clock::now().time_since_epoch());
          int n = 42; double x = 21.5; float f = 0.25;
          const std::vector<std::variant<std::uint64_t, std::string, std::vector<std::uint8_t>>> vector{${
          rows.map(([, cpp]) => cpp)
        }};
          for (const auto& element : vector) std::cout << std::get<0>(element) << "\\n";
        }`,
      );
      for (const compiler of ["g++", "clang++"]) {
        outputOf(compiler, [
          ...CPP_FLAGS,
          "-std=c++20",
          "main.cpp",
          "-o",
          "main",
        ], folder);
        assertRead(outputOf(join(folder, "main"), []));
      }
    }));
});

describe("the recipes in senders.md", () => {
  const [, code] = read("docs/senders.md").match(
    /## Recipes[^]*?```ts\n.*\n([^]*?)```/,
  )!;
  const names = code!.match(/(?<=^export const )\w+/gm)!;
  const recipes = new Function(
    "s",
    `${code!.replaceAll("export ", "")}; return { ${names} };`,
  )(s);
  const expressions = code!.match(/(?<=^\/\/ Go: ).*/gm)!;

  it("read and write what their Go expressions give", () =>
    inScratchFolder((folder) => {
      copyFileSync(
        join(root, "examples/agent/go/vector.go"),
        join(folder, "vector.go"),
      );
      const vectors = expressions.map((code) =>
        code.startsWith("[]any") ? code : `[]any{${code}}`
      );
      writeFileSync(
        join(folder, "main.go"),
        `package main
        import ("fmt"; "net"; "time")
        const online, charging = 1, 2
        func main() {
          timeout, ip, cents, seq := 1500*time.Microsecond, net.ParseIP("192.0.2.1"), int64(-5), uint64(7)
          for _, vector := range [][]any{${vectors}} { fmt.Printf("%x\\n", pack(vector)) }
        }`,
      );
      const messages = outputOf("go", ["run", "main.go", "vector.go"], folder)
        .trim().split("\n").map(fromHex);
      const values = messages.map((bytes, i) =>
        unwrap(s.decode(recipes[names[i]!], bytes))
      );
      assertEquals(values, [
        { online: true, charging: true, others: 0n },
        1.5,
        "192.0.2.1",
        "-0.05",
        { seq: 7, type: "say", text: "hi" },
      ]);
      assertEquals(
        values.map((value, i) => unwrap(s.encode(recipes[names[i]!], value))),
        messages,
      );
    }));

  it("keep the flags that they do not name", () => {
    const vector = [2n ** 63n + 5n];
    assertEquals(
      unwrap(
        s.toVector(recipes.Flags, unwrap(s.fromVector(recipes.Flags, vector))),
      ),
      vector,
    );
  });

  for (
    const [name, value] of [["Ipv4", "192.0.2.256"], ["Ipv4", "192.0.2"], [
      "Price",
      "1.5",
    ], ["Price", "1"]]
  ) {
    it(`refuse ${value} as ${name}`, () =>
      assertEquals(
        errorOf(s.encode(recipes[name!], value)).kind,
        "invalid-value",
      ));
  }
});
