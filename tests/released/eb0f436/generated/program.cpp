// Uses what eb0f436 generates for description.json. Its argument is a Ring, in hex.

#include <iostream>

static_assert(std::is_same_v<decltype(Ring::value), std::vector<RingValue>>);
static_assert(std::is_same_v<decltype(ClubRingsErrorsFull::value), decltype(ClubRingsCountOutput::value)>);
static_assert(std::is_same_v<decltype(ClubRingsWatchInput::value), std::uint64_t>);
static_assert(std::is_same_v<decltype(ClubRingsWatchStream::value), std::string>);

int main(int, char** arguments) {
  const std::string hex = arguments[1];
  std::vector<std::uint8_t> data, again;
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    data.push_back(static_cast<std::uint8_t>(std::stoi(hex.substr(at, 2), nullptr, 16)));
  }
  Ring ring;
  if (decode(data.data(), data.size(), ring) || encode(ring, again)) return 1;
  std::cout << ring.value[ring.value[0].next].name << ' ' << (again == data) << '\n';

  const User user{"ann", Role::kAdmin};
  std::cout << to_string(User{}.role) << ' ' << to_string(user.role) << ' ' << (user != User{}) << '\n';

  Limits limits;
  limits.max_depth = 1;
  std::cout << decode(data.data(), data.size(), ring, limits)->kind << '\n';
}
