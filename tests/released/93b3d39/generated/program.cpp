// Uses what 93b3d39 generates for description.json and graphs.json. Its arguments are a Note and a
// Folders, in hex.

#include <iostream>

static_assert(std::is_same_v<decltype(Event::value), std::variant<EventOther, Note>>);
static_assert(std::is_same_v<decltype(Key::value), std::variant<KeyNone, std::uint64_t>>);
static_assert(Event::kOther == 0 && Event::kAdded == 1 && Key::kNone == 0 && Key::kId == 1);
static_assert(std::is_same_v<decltype(Patch::grade), std::optional<NoteGrade>>);
static_assert(std::is_same_v<decltype(GreetInput::name), decltype(GreetOutput::value)>);
static_assert(std::is_same_v<decltype(NotesAddInput::text), std::string>);
static_assert(std::is_same_v<decltype(NotesAddOutput::value), decltype(NotesCrashOutput::value)>);
static_assert(std::is_same_v<decltype(NotesGetInput::value), decltype(NotesWatchInput::value)>);
static_assert(std::is_class_v<NotesGetErrorsGone> && std::is_class_v<NotesWatchErrorsTooMany>);
static_assert(std::is_same_v<decltype(TermsValueAdd::left), std::uint64_t>);
static_assert(std::is_same_v<decltype(Folders::value), std::vector<FoldersValue>>);

static std::vector<std::uint8_t> from_hex(const std::string& text) {
  std::vector<std::uint8_t> data;
  for (std::size_t at = 0; at < text.size(); at += 2) {
    data.push_back(static_cast<std::uint8_t>(std::stoi(text.substr(at, 2), nullptr, 16)));
  }
  return data;
}

int main(int, char** arguments) {
  Note note;
  std::cout << note.stars << ' ' << to_string(note.grade) << ' ' << (note.grade == NoteGrade::kAPlain) << '\n';

  auto data = from_hex(arguments[1]);
  data.push_back(0xff);
  std::size_t used = 0;
  if (decode_prefix(data.data(), data.size(), note, used)) return 1;
  Note other = note;
  other.stars = 6;
  std::cout << used << ' ' << note.text << ' ' << (note == note) << (note != other) << '\n';

  std::vector<std::uint8_t> out;
  const auto error = encode(other, out);
  if (!error) return 1;
  std::cout << error->kind << '\n';
  std::cerr << *error;

  Folders folders;
  data = from_hex(arguments[2]);
  if (decode(data.data(), data.size(), folders)) return 1;
  const FoldersValue& last = folders.value[2];
  std::cout << folders.value[*last.parent].name << ' ' << folders.value[last.children[0]].name << '\n';
}
