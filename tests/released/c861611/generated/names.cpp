// Every exported name that c861611 generates for description.json, with its type or
// value. It checks the fields of the message that is given in hex.

using Bytes = std::vector<std::uint8_t>;

template <class T>
bool again(const Bytes& data, T& value) {
  Limits limits;
  limits.max_bytes = limits.max_elements = limits.max_depth = 999;
  Bytes out;
  std::optional<Error> error = decode(data.data(), data.size(), value, limits);
  if (error) return error->kind.size() + error->offset + error->path.size() + error->detail.size() == 0;
  return !decode(data.data(), data.size(), value) && !encode(value, out) && out == data;
}

static_assert(std::is_same_v<Price, Money>);
static_assert(std::is_class_v<EverythingShapeCircle>);
static_assert(std::is_same_v<decltype(EverythingShapeCircle::radius), double>);
static_assert(std::is_class_v<EverythingShapeDot>);
static_assert(std::is_class_v<EverythingFrom>);
static_assert(std::is_same_v<decltype(EverythingFrom::x), std::int64_t>);
static_assert(std::is_class_v<EverythingShape>);
static_assert(EverythingShape::kDot == 0);
static_assert(EverythingShape::kCircle == 1);
static_assert(std::is_same_v<decltype(EverythingShape::value), std::variant<EverythingShapeDot, EverythingShapeCircle>>);
static_assert(std::is_class_v<Tree>);
static_assert(std::is_same_v<decltype(Tree::children), std::vector<Tree>>);
static_assert(std::is_same_v<decltype(Tree::next), std::optional<vv::Box<Tree>>>);
static_assert(std::is_class_v<EverythingId>);
static_assert(EverythingId::kSerial == 0);
static_assert(EverythingId::kTree == 2);
static_assert(std::is_same_v<decltype(EverythingId::value), std::variant<std::uint64_t, std::monostate, Tree>>);
static_assert(std::is_class_v<EverythingScalars>);
static_assert(std::is_same_v<decltype(EverythingScalars::item0), std::uint64_t>);
static_assert(std::is_same_v<decltype(EverythingScalars::item1), std::uint64_t>);
static_assert(std::is_same_v<decltype(EverythingScalars::item2), std::int64_t>);
static_assert(std::is_same_v<decltype(EverythingScalars::item3), std::int64_t>);
static_assert(std::is_same_v<decltype(EverythingScalars::item4), bool>);
static_assert(std::is_same_v<decltype(EverythingScalars::item5), double>);
static_assert(std::is_same_v<decltype(EverythingScalars::item6), vv::Time>);
static_assert(std::is_same_v<decltype(EverythingScalars::item7), std::string>);
static_assert(std::is_same_v<decltype(EverythingScalars::item8), std::vector<std::uint8_t>>);
static_assert(std::is_same_v<decltype(EverythingScalars::item9), std::vector<bool>>);
static_assert(std::is_same_v<decltype(EverythingScalars::item10), vv::Uuid>);
static_assert(std::is_same_v<decltype(EverythingScalars::item11), std::string>);
static_assert(std::is_class_v<Born>);
static_assert(std::is_same_v<decltype(Born::value), std::optional<vv::Time>>);
static_assert(std::is_class_v<Money>);
static_assert(std::is_same_v<decltype(Money::cents), std::int64_t>);
static_assert(std::is_same_v<decltype(Money::currency), MoneyCurrency>);
static_assert(std::is_class_v<Everything>);
static_assert(std::is_same_v<decltype(Everything::scalars), EverythingScalars>);
static_assert(std::is_same_v<decltype(Everything::samples), std::vector<std::int16_t>>);
static_assert(std::is_same_v<decltype(Everything::floats), std::vector<float>>);
static_assert(std::is_same_v<decltype(Everything::net), Money>);
static_assert(std::is_same_v<decltype(Everything::gross), Money>);
static_assert(std::is_same_v<decltype(Everything::note), std::optional<std::optional<std::string>>>);
static_assert(std::is_same_v<decltype(Everything::seen), std::optional<std::uint64_t>>);
static_assert(std::is_same_v<decltype(Everything::index), std::vector<std::pair<std::uint64_t, std::vector<std::pair<std::string, std::vector<std::string>>>>>>);
static_assert(std::is_same_v<decltype(Everything::weights), std::vector<std::pair<double, bool>>>);
static_assert(std::is_same_v<decltype(Everything::id), EverythingId>);
static_assert(std::is_same_v<decltype(Everything::shape), EverythingShape>);
static_assert(std::is_same_v<decltype(Everything::from), EverythingFrom>);
static_assert(std::is_same_v<decltype(Everything::to), EverythingFrom>);
static_assert(std::is_same_v<decltype(Everything::user_id), std::uint64_t>);
static_assert(std::is_same_v<decltype(Everything::user_id2), std::uint64_t>);
static_assert(std::is_same_v<decltype(Everything::class_), Grade>);
static_assert(std::is_same_v<decltype(Everything::marshal_binary), std::uint64_t>);
static_assert(std::is_same_v<decltype(Everything::set_fallbacks), std::uint64_t>);
static_assert(std::is_same_v<decltype(Everything::interface), std::string>);
static_assert(std::is_class_v<Tags>);
static_assert(std::is_same_v<decltype(Tags::value), std::vector<std::string>>);
static_assert(MoneyCurrency::kOther == MoneyCurrency{0});
static_assert(MoneyCurrency::kEur == MoneyCurrency{1});
static_assert(Grade::kA == Grade{0});
static_assert(Grade::kA2 == Grade{1});
static_assert(Grade::kA3 == Grade{2});
template bool again<Tree>(const Bytes&, Tree&);
template bool again<Born>(const Bytes&, Born&);
template bool again<Money>(const Bytes&, Money&);
template bool again<Grade>(const Bytes&, Grade&);
template bool again<Everything>(const Bytes&, Everything&);
template bool again<Tags>(const Bytes&, Tags&);

int main(int, char** args) {
  const std::string hex = args[1];
  Bytes data;
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    data.push_back(static_cast<std::uint8_t>(std::stoi(hex.substr(i, 2), nullptr, 16)));
  }
  Everything v;
  const bool holds = again(data, v) && v.scalars.item0 == 1 && v.scalars.item1 == 2 && v.net.cents == 13 &&
                     v.gross.cents == 14 && v.from.x == 19 && v.to.x == 20 && v.user_id == 21 &&
                     v.user_id2 == 22 && v.marshal_binary == 23 && v.set_fallbacks == 24 &&
                     v.id.value.index() == EverythingId::kTree && v.interface == "eth0";
  return holds ? 0 : 1;
}
