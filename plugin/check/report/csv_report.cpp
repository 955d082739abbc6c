// --format csv: one list of the JSON report as a table, by RFC 4180.
#include <utility>

#include "report/json_objects.h"
#include "report/report.h"

namespace gmm::check {
namespace {

using RowSink = std::function<void(const Json&)>;

struct CsvTable {
  std::string_view name;
  /// The keys of the JSON report, in its order. A table without rows has them too.
  std::string_view heading;
  void (*list)(const CaptureResult& capture, Brevity brevity, const RowSink& take);
};

constexpr CsvTable csv_tables[] = {
    {"subscribers",
     "file,subscriber,imsi,imei,tac,ciphers,chosen_cipher,gprs_class,egprs_class,radios,bands,power_class,"
     "power_dbm,epc,msisdn",
     [](const CaptureResult& capture, Brevity /*brevity*/, const RowSink& take) {
       list_subscribers(capture, take);
     }},
    {"procedures",
     "file,frame,subscriber,imsi,time,procedure,variant,outcome,cause,reason,response_time,area,cell,nsapi,"
     "apn,explained_in,explained_in_file,explanation,sac",
     [](const CaptureResult& capture, Brevity /*brevity*/, const RowSink& take) {
       Json row;
       for (const Procedure& procedure : capture.results.procedures) take(fill(row, capture, procedure));
     }},
    {"losses",
     "file,frame,subscriber,imsi,time,loss,cause,reason,area,cell,nsapi,apn,explained_in,explained_in_file,"
     "explanation,sac",
     [](const CaptureResult& capture, Brevity /*brevity*/, const RowSink& take) {
       Json row;
       for (const Procedure& procedure : capture.results.procedures) {
         if (procedure.loss) take(fill(row, capture, procedure, *procedure.loss));
       }
     }},
    {"findings", "file,frame,subscriber,imsi,rule,kind,clause,side,sentence,fails,accepted,subscribers",
     [](const CaptureResult& capture, Brevity brevity, const RowSink& take) {
       Json row;
       for (const JudgedFinding& finding : capture.findings) {
         if (brevity.shows(finding)) take(fill(row, capture, finding));
       }
     }}};

// All text is quoted, so that a spreadsheet can be told to keep it as text. An apostrophe disarms a formula.
std::string cell_of_text(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  std::string cell =
      first != text.npos && std::string_view("=+-@").find(text[first]) != text.npos ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string cell_of(const Json& value) {
  if (value.is_string()) return cell_of_text(value.get_ref<const std::string&>());
  if (!value.is_array()) return value.is_null() ? "" : value.dump();
  std::string words;
  for (const Json& item : value)
    words.append(words.empty() ? "" : " ").append(item.is_string() ? item.get<std::string>() : item.dump());
  return cell_of_text(words);
}

class CsvReport final : public Report {
 public:
  CsvReport(std::ostream& out, const CsvTable& table, Brevity brevity)
      : out_(out), table_(table), brevity_(brevity) {}

  void add(const CaptureResult& capture) override {
    begin();
    table_.list(capture, brevity_, [&](const Json& row) {
      std::string line;
      for (const Json& value : row) line.append(cell_of(value)) += ',';
      out_ << line.replace(line.size() - 1, 1, "\r\n");
    });
  }

  void end(const Summary& /*summary*/) override { begin(); }

 private:
  void begin() {
    if (!std::exchange(has_begun_, true)) out_ << table_.heading << "\r\n";
  }

  std::ostream& out_;
  const CsvTable& table_;
  Brevity brevity_;
  bool has_begun_ = false;
};

}  // namespace

bool is_csv_heading(std::string_view line) {
  return std::ranges::count(csv_tables, line, &CsvTable::heading) != 0;
}

std::unique_ptr<Report> csv_report(std::ostream& out, std::string_view table, Brevity brevity) {
  const auto* found = std::ranges::find(csv_tables, table, &CsvTable::name);
  if (found != std::end(csv_tables)) return std::make_unique<CsvReport>(out, *found, brevity);
  std::string names;
  for (const CsvTable& known : csv_tables) names.append(names.empty() ? "" : ", ").append(known.name);
  throw cli::InputError("CSV needs --table with one of these: " + names);
}

}  // namespace gmm::check
