#include "report/html/directory.h"

#include "verdict/loops.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_listed = 10'000, most_ladders = 200, first_open = 3, first_in_view = 24;
/// A trait can be that of every phone.
constexpr std::size_t most_with_one_finding = 200;
/// Each table of the page has 100 rows.
constexpr std::size_t most_examples = 300;

std::string anchor_of(char sort, Member member) {
  return sort + std::to_string(member.capture) + '-' + std::to_string(member.subscriber);
}

std::string list_of(const std::set<std::string>& words) {
  std::string list;
  for (const std::string& word : words) append_to_list(list, word);
  return list;
}

}  // namespace

Directory::Topic Directory::topic_of(const Summary::FailureKey& key) {
  return name_of(key.kind) + (' ' + key.reason) + (key.explanation.empty() ? "" : ". " + key.explanation);
}

Directory::Topic Directory::topic_of(const Counts::FindingKey& key) {
  return name_of(key.first) + (' ' + std::string(key.second));
}

Directory::Row& Directory::row_of(const CaptureResult& capture, SubscriberId subscriber) {
  const auto [row, is_new] = rows_.try_emplace({captures_, subscriber});
  if (is_new)
    row->second = {{.member = row->first},
                   subscriber != 0 ? capture.name_of_subscriber(subscriber) : "no subscriber",
                   capture.results.subscriber(subscriber),
                   capture.file};
  return row->second;
}

void Directory::add_topics(const CaptureResult& capture, Examples& examples) {
  std::set<std::pair<const Group*, SubscriberId>> seen;
  std::set<SubscriberId> concerned;
  const auto note = [&](std::size_t entry, const Topic& topic, std::string gist, bool is_finding) {
    const SubscriberId subscriber = capture.results.entries[entry].subscriber;
    Group& group = groups_[topic];
    if (!seen.emplace(&group, subscriber).second) return;
    concerned.insert(subscriber);
    const Interest interest = interest_in(capture, entry);
    const bool is_listed =
        ++group.size <= (is_finding && interest != Interest::violation ? most_with_one_finding : most_listed);
    if (!is_listed && !rows_.contains({captures_, subscriber})) return;
    Row& row = row_of(capture, subscriber);
    if (is_listed) group.members.push_back(row.rank.member);
    row.gist.insert(std::move(gist));
    row.rank.has_only_findings &= is_finding;
    row.rank.interest = std::min(row.rank.interest, interest);
    if (group.size == 1 && ++examples_ <= most_examples) examples[subscriber].insert(entry);
  };
  for (const Procedure& procedure : capture.results.procedures) {
    if (procedure.has_failed())
      note(procedure.entry, topic_of(Summary::key_of_failure(procedure)),
           name_of(procedure.kind) + (' ' + std::string(name_of(procedure.outcome))), false);
    if (procedure.loss)
      note(procedure.entry, topic_of(Summary::key_of_loss(procedure)),
           name_of_loss(procedure.kind) + std::string(" lost"), false);
  }
  for (const JudgedFinding& finding : capture.findings)
    note(finding.entry, topic_of(Counts::FindingKey{finding.kind(), finding.name()}), finding.name(), true);
  for (const auto& [key, entries] : capture.same_traits) {
    const Topic topic = topic_of(key);
    if (!groups_.contains(topic)) continue;
    for (const std::size_t entry : entries) note(entry, topic, std::string(key.second), true);
  }
  all_rows_ += concerned.size();
}

// The troubles of the run are known only when the captures are gone, so those of each capture stand in.
void Directory::add_troubles(const CaptureResult& capture, Examples& examples) {
  Attempts attempts;
  attempts.add(capture.results);
  attempts.finish();
  Loops loops;
  loops.add(capture);
  std::vector<CommonFailure> troubles = find_troubles(attempts);
  std::ranges::move(loops.troubles(), std::back_inserter(troubles));
  for (const CommonFailure& trouble : troubles) {
    const bool is_loop = trouble.sort == CommonFailure::Sort::loop;
    for (const Member& member : is_loop ? trouble.members : std::set<Member>()) {
      Row& row = row_of(capture, member.subscriber);
      all_rows_ += row.gist.empty() ? 1 : 0;
      row.gist.insert(name_of(trouble.kinds[0]) + std::string(" in a loop"));
      row.rank.has_only_findings = false;
      row.rank.interest = std::min(row.rank.interest, Interest::failure);
    }
    const SubscriberId example = trouble.members.begin()->subscriber;
    const auto first = std::ranges::find_if(capture.results.procedures, [&](const Procedure& procedure) {
      const Entry& request = capture.results.entries[procedure.entry];
      return request.subscriber == example && request.time >= trouble.from &&
             std::ranges::count(trouble.kinds, procedure.kind) != 0 &&
             (is_loop || procedure.has_failed() || procedure.loss);
    });
    if (first != capture.results.procedures.end() && (captures_ == 0 || ++examples_ <= most_examples))
      examples[example].insert(first->entry);
  }
}

void Directory::drop_all_but_worst() {
  const std::size_t most = most_listed + most_examples;
  if (rows_.size() <= most) return;
  std::vector<Rank> ranks;
  ranks.reserve(rows_.size());
  for (const auto& [member, row] : rows_) ranks.push_back(row.rank);
  std::ranges::nth_element(ranks, ranks.begin() + most, std::less(), &Rank::for_list);
  for (const Rank& rank : std::span(ranks).subspan(most)) rows_.erase(rank.member);
}

std::vector<const Directory::Row*> Directory::rows_by(auto key) const {
  std::vector<const Row*> rows;
  rows.reserve(rows_.size());
  for (const auto& [member, row] : rows_) rows.push_back(&row);
  std::ranges::sort(rows, std::less(), [&](const Row* row) { return (row->rank.*key)(); });
  return rows;
}

void Directory::add_ladders(const CaptureResult& capture, const Examples& examples) {
  std::map<SubscriberId, std::vector<std::size_t>> entries;
  std::size_t ladders = 0;
  for (const Row* row : rows_by(&Rank::for_ladder)) {
    const Member member = row->rank.member;
    if ((++ladders > most_ladders || row->rank.interest == Interest::none) && row->rank.is_no_example) {
      if (row->ladder) rows_[member].ladder.reset();
    } else if (member.capture == captures_) {
      entries[member.subscriber];
    }
  }
  for (std::size_t i = 0; i < capture.results.entries.size(); ++i) {
    const auto own = entries.find(capture.results.entries[i].subscriber);
    if (own != entries.end() && is_on_ladder(capture, i)) own->second.push_back(i);
  }
  for (const auto& [subscriber, own] : entries) {
    const auto wanted = examples.find(subscriber);
    rows_[{captures_, subscriber}].ladder.emplace(
        capture, own, wanted != examples.end() ? wanted->second : std::set<std::size_t>());
  }
}

void Directory::add(const CaptureResult& capture) {
  Examples examples;
  add_topics(capture, examples);
  add_troubles(capture, examples);
  for (const auto& [subscriber, entries] : examples) row_of(capture, subscriber).rank.is_no_example = false;
  drop_all_but_worst();
  add_ladders(capture, examples);
  ++captures_;
}

void Directory::link(Node parent, Group group) {
  parent.add_link('g' + std::to_string(linked_.size()), counted(group.size, "subscriber"));
  linked_.push_back(std::move(group));
}

void Directory::link(Node parent, const Topic& topic) {
  groups_[topic].title = topic;
  link(parent, groups_[topic]);
}

void Directory::link(Node parent, const CommonFailure& trouble) {
  link(parent,
       Group{trouble.sentence(), trouble.members.size(), {trouble.members.begin(), trouble.members.end()}});
}

void Directory::draw_group(Node page, std::size_t number) const {
  const Group& group = linked_[number];
  std::vector<const Row*> rows;
  for (const Member& member : group.members) {
    if (const auto row = rows_.find(member); row != rows_.end()) rows.push_back(&row->second);
  }
  std::stable_partition(rows.begin(), rows.end(), [](const Row* row) { return row->ladder.has_value(); });
  Node box = page.add("div").set("id", 'g' + std::to_string(number)).styled("group");
  box.add("h3", group.title);
  Node list = box.add("p");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i == first_in_view) {
      Node more = box.add("details");
      more.add("summary", counted(rows.size() - i, "more subscriber"));
      list = more.add("p");
    }
    const Row& row = *rows[i];
    Node link = list.add_link(anchor_of(row.ladder ? 'l' : 's', row.rank.member),
                              row.name.imsi.empty() ? row.title : row.name.imsi);
    if (row.ladder) link.styled("strong");
  }
  if (group.size > rows.size())
    box.add_remark("Left out: " + counted(group.size - rows.size(), "subscriber") + '.');
}

void Directory::draw(Node page) const {
  if (!linked_.empty()) {
    page.add("h2", "Who is affected");
    page.add_remark("A name in bold leads to a ladder, and any other to the list of subscribers.");
  }
  for (std::size_t number = 0; number < linked_.size(); ++number) draw_group(page, number);

  page.add("h2", "Subscribers with a failure, a loss or a finding");
  if (rows_.empty()) return page.add_remark("There is none.");
  const std::vector<const Row*> rows = rows_by(&Rank::for_page);
  std::size_t ladders = 0;
  for (const Row* row : rows) {
    if (!row->ladder) continue;
    Node box = page.add("details").set("id", anchor_of('l', row->rank.member));
    if (++ladders <= first_open) box.set("open", "");
    Node title = box.add("summary");
    title.add("b", row->title);
    title.add("span", list_of(row->gist))
        .styled(row->rank.interest <= Interest::failure ? "violation" : "faint");
    row->ladder->draw(box);
  }

  page.add("h2", "List of subscribers");
  if (ladders < rows.size())
    page.add_remark("The worst " + std::to_string(ladders) +
                    " have a ladder. gmm-check --subscriber IMSI prints that of any other.");
  if (all_rows_ > rows.size())
    page.add_remark("Left out: " + counted(all_rows_ - rows.size(), "subscriber") +
                    ". The text and JSON reports have them all.");
  TextTable table = {{"IMSI", "IMEI", "What happened", "Subscriber"}};
  for (const Row* row : rows) table.push_back({row->name.imsi, row->name.imei, list_of(row->gist)});
  auto row = rows.begin();
  for (Node line : page.add_table(table, "directory")) {
    const Member member = (*row)->rank.member;
    const std::string number = (member.subscriber != 0 ? std::to_string(member.subscriber) : "none") +
                               (captures_ > 1 ? " of " + (*row)->file : "");
    line.set("id", anchor_of('s', member));
    (*row++)->ladder ? line.add("td").add_link(anchor_of('l', member), number) : line.add("td", number);
  }
}

}  // namespace gmm::check
