// Prints a line for each record set: the nanoseconds to encode and to decode by
// generated code and by libprotobuf. Each encodes into a buffer that it reuses.

#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <iterator>
#include <random>

#include "messages.hpp"
#include "sets.pb.h"

using Clock = std::chrono::steady_clock;

void require(bool holds) {
  if (!holds) std::abort();
}

void copy(const messages::Set0& from, Set0& to) {
  to.set_date(from.date);
  to.set_delay(static_cast<int>(from.delay));
  to.set_distance(static_cast<unsigned>(from.distance));
  to.set_origin(from.origin);
  to.set_destination(from.destination);
}

void copy(const messages::Set1& from, Set1& to) {
  for (const auto& item : from.items) copy(item, *to.add_items());
}

template <class Ours, class Theirs>
void race(const char* path) {
  std::ifstream file(path, std::ios::binary);
  const std::vector<std::uint8_t> all(std::istreambuf_iterator<char>(file), {});
  std::vector<Ours> ours;
  std::vector<Theirs> theirs;
  std::vector<std::vector<std::uint8_t>> our_messages;
  std::vector<std::string> their_messages;
  for (std::size_t at = 0, used = 0; at < all.size(); at += used) {
    require(!decode_prefix(&all[at], all.size() - at, ours.emplace_back(), used));
    require(!encode(ours.back(), our_messages.emplace_back()));
    require(our_messages.back().size() == used && std::equal(&all[at], &all[at] + used, our_messages.back().begin()));
    copy(ours.back(), theirs.emplace_back());
    their_messages.push_back(theirs.back().SerializeAsString());
  }
  std::vector<std::uint8_t> bytes;
  std::string text;
  const std::function<void()> passes[] = {
      [&] { for (const auto& value : ours) bytes.clear(), require(!encode(value, bytes)); },
      [&] { for (const auto& data : our_messages) { Ours value; require(!decode(data.data(), data.size(), value)); } },
      [&] { for (const auto& value : theirs) require(value.SerializeToString(&text)); },
      [&] { for (const auto& data : their_messages) { Theirs value; require(value.ParseFromString(data)); } },
  };
  std::vector<double> samples[4];
  int order[] = {0, 1, 2, 3};
  for (int round = 0; round < 21; round++) {
    std::shuffle(order, order + 4, std::mt19937(round));
    for (int i : order) {
      const auto start = Clock::now();
      double calls = 0;
      for (; Clock::now() - start < std::chrono::milliseconds(30); calls += ours.size()) passes[i]();
      samples[i].push_back(std::chrono::duration<double, std::nano>(Clock::now() - start).count() / calls);
    }
  }
  for (auto& times : samples) std::sort(times.begin(), times.end()), std::cout << times[times.size() / 2] << " ";
  std::cout << "\n";
}

int main() {
  race<messages::Set0, Set0>("0.bin");
  race<messages::Set1, Set1>("1.bin");
}
