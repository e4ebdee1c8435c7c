// Builds programs around generated code. Each reads lines of "TYPE MAX_ELEMENTS MAX_DEPTH xHEX",
// and answers each with the bytes encoded again, or with the error.

import { strictEqual } from "node:assert";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, type GenerateOptions } from "../../src/generate/generate.ts";
import type { Description } from "../../src/reflect/mod.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { outputOf } from "../support/tools.ts";

/** Debian has another name for it. */
const STATICCHECK = existsSync("/usr/bin/go-staticcheck")
  ? "go-staticcheck"
  : "staticcheck";

export const CPP_FLAGS = [
  "-std=c++17",
  "-Wall",
  "-Wextra",
  "-Wpedantic",
  "-Wconversion",
  "-Werror",
];
export const SANITIZERS = [
  "-fsanitize=address,undefined",
  "-fno-sanitize-recover=all",
];

export interface Case {
  type: string;
  bytes: Uint8Array;
  maxElements: number;
  maxDepth: number;
}

export type Answer = Uint8Array | {
  kind: string;
  offset: number;
  path: (string | number)[];
};

/** Whether a description is sound, and its types can be declared. */
export function isGenerated(description: Description): boolean {
  try {
    return generate("go", description, "main") !== "";
  } catch {
    return false;
  }
}

/** Writes a Go module, checks it with gofmt, go vet and staticcheck, and builds ./main. */
export function buildGo(
  folder: string,
  description: Description,
  main: string,
  options: GenerateOptions = {},
  ...buildFlags: string[]
): string {
  writeFileSync(join(folder, "go.mod"), "module test\n\ngo 1.19\n");
  writeFileSync(
    join(folder, "messages.go"),
    generate("go", description, "main", options),
  );
  writeFileSync(join(folder, "main.go"), main);
  strictEqual(outputOf("gofmt", ["-s", "-d", "messages.go"], folder), "");
  outputOf("go", ["vet", "."], folder);
  // Without its mark, so that the rules of style apply to it too.
  const checked = join(folder, "checked");
  mkdirSync(checked);
  writeFileSync(
    join(checked, "messages.go"),
    generate("go", description, "checked", options).replace(/.*/, ""),
  );
  outputOf(STATICCHECK, ["./checked"], folder);
  outputOf("go", ["build", ...buildFlags, "-o", "main", "."], folder);
  return join(folder, "main");
}

/** Writes a header for each description, all in one namespace, checks them with each compiler, and builds ./main. */
export function buildCpp(
  folder: string,
  descriptions: Description[],
  main: string,
  flags = SANITIZERS,
): string {
  const includes = descriptions.map((description, i) => {
    writeFileSync(
      join(folder, `messages${i}.hpp`),
      generate("cpp", description, "shop::messages"),
    );
    return `#include "messages${i}.hpp"\n`;
  });
  writeFileSync(
    join(folder, "main.cpp"),
    `${includes.join("").repeat(2)}using namespace shop::messages;\n${main}`,
  );
  for (
    const [compiler, standard] of [["clang++", "17"], ["clang++", "20"], [
      "g++",
      "20",
    ]]
  ) {
    outputOf(compiler!, [
      ...CPP_FLAGS,
      `-std=c++${standard}`,
      "-fsyntax-only",
      "main.cpp",
    ], folder);
  }
  outputOf("g++", [...CPP_FLAGS, ...flags, "main.cpp", "-o", "main"], folder);
  return join(folder, "main");
}

export const goDriver = (types: string[], form: "Binary" | "JSON" = "Binary") =>
  `package main

import ("bufio"; "encoding/hex"; "fmt"; "os")

type message interface {
	UnmarshalLimited([]byte, Limits) error
	Unmarshal${form}([]byte) error
	Marshal${form}() ([]byte, error)
}

func main() {
	types := map[string]func() message{${
    types.map((type) => `"${type}": func() message { return new(${type}) }`)
  }}
	in, out := bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)
	defer out.Flush()
	var name, text string
	for limits := DefaultLimits; ; {
		if _, err := fmt.Fscan(in, &name, &limits.MaxElements, &limits.MaxDepth, &text); err != nil { return }
		data, _ := hex.DecodeString(text[1:])
		value := types[name]()
		var err error
		if ${
    form === "JSON"
  } { err = value.Unmarshal${form}(data) } else { err = value.UnmarshalLimited(data, limits) }
		if err == nil { data, err = value.Marshal${form}() }
		if err == nil { fmt.Fprintf(out, "x%x\\n", data); continue }
		fault := err.(*Error)
		fmt.Fprint(out, fault.Kind, " ", fault.Offset)
		for _, step := range fault.Path {
			if name, ok := step.(string); ok { fmt.Fprintf(out, " x%x", name) } else { fmt.Fprint(out, " ", step) }
		}
		fmt.Fprintln(out)
	}
}`;

export const cppDriver = (types: string[]) =>
  `#include <cstdio>
#include <iostream>

template <class Bytes> void print(const Bytes& bytes) {
  std::printf("x");
  for (auto byte : bytes) std::printf("%02x", static_cast<unsigned char>(byte));
}

template <class T> std::optional<Error> again(const std::vector<std::uint8_t>& data, Limits limits, std::vector<std::uint8_t>& out) {
  T value{};
  if (auto error = decode(data.data(), data.size(), value, limits)) return error;
  const T copy = value;
  if ((copy == value) == (copy != value)) return Error{"unequal", 0, {}, ""};
  return encode(copy, out);
}

int main() {
  std::string name, text;
  for (Limits limits; std::cin >> name >> limits.max_elements >> limits.max_depth >> text; std::puts("")) {
    // Exactly sized, so that the sanitizer sees a read past the end.
    std::vector<std::uint8_t> data(text.size() / 2), out;
    for (std::size_t i = 0; i < data.size(); i++) data[i] = static_cast<std::uint8_t>(std::stoi(text.substr(1 + 2 * i, 2), nullptr, 16));
    std::optional<Error> error;
    ${
    types.map((type) =>
      `if (name == "${type}") error = again<${type}>(data, limits, out);`
    ).join("\n")
  }
    if (!error) { print(out); continue; }
    std::printf("%s %zu", error->kind.c_str(), error->offset);
    for (const auto& step : error->path) {
      std::printf(" ");
      if (step.index() == 0) print(std::get<0>(step)); else std::printf("%zu", std::get<1>(step));
    }
  }
}`;

export function ask(program: string, cases: Case[]): Answer[] {
  const input = cases.map((c) =>
    `${c.type} ${c.maxElements} ${c.maxDepth} x${toHex(c.bytes)}\n`
  ).join("");
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  // Files, since Deno would fill one pipe before it reads the other.
  writeFileSync(`${program}.in`, input);
  outputOf("sh", ["-c", '"$0" <"$0.in" >"$0.out"', program]);
  return readFileSync(`${program}.out`, "utf8").trimEnd().split("\n").map(
    (line) => {
      if (line[0] === "x") return fromHex(line.slice(1));
      const [kind, offset, ...steps] = line.split(" ");
      const path = steps.map((step) =>
        step[0] === "x" ? decoder.decode(fromHex(step.slice(1))) : Number(step)
      );
      return { kind: kind!, offset: Number(offset), path };
    },
  );
}
