// The subscribers that the page names, and the links that lead to them.
#pragma once

#include "report/html/ladders.h"

namespace gmm::check {

class Directory {
 public:
  /// What subscribers can have in common: a row of the tables of failures, losses and findings.
  using Topic = std::string;
  [[nodiscard]] static Topic topic_of(const Summary::FailureKey& key);
  [[nodiscard]] static Topic topic_of(const Counts::FindingKey& key);

  void add(const CaptureResult& capture);

  // These add a link to a list of subscribers, which draw() then adds to the page.
  void link(Node parent, const Topic& topic);
  void link(Node parent, const CommonFailure& trouble);
  void draw(Node page) const;

 private:
  /// Those that stand first are kept.
  struct Rank {
    /// Each topic and each trouble has an example, which always has its ladder.
    bool is_no_example = true;
    bool has_only_findings = true;
    Interest interest = Interest::none;
    Member member{};

    [[nodiscard]] auto for_list() const {
      return std::tie(is_no_example, has_only_findings, interest, member);
    }
    [[nodiscard]] auto for_ladder() const { return std::tie(is_no_example, interest, member); }
    [[nodiscard]] auto for_page() const { return std::tie(interest, member); }
  };
  struct Row {
    Rank rank{};
    std::string title{};
    SubscriberName name{};
    std::string file{};
    /// Like "attach rejected".
    std::set<std::string> gist{};
    std::optional<Ladder> ladder{};
  };
  struct Group {
    std::string title{};
    /// Counts those that are left out too.
    std::uint64_t size = 0;
    std::vector<Member> members{};
  };
  using Rows = std::map<Member, Row>;
  /// By subscriber: the entries that make it an example.
  using Examples = std::map<SubscriberId, std::set<std::size_t>>;

  void add_topics(const CaptureResult& capture, Examples& examples);
  void add_troubles(const CaptureResult& capture, Examples& examples);
  Row& row_of(const CaptureResult& capture, SubscriberId subscriber);
  void drop_all_but_worst();
  void add_ladders(const CaptureResult& capture, const Examples& examples);
  void link(Node parent, Group group);
  void draw_group(Node page, std::size_t number) const;
  [[nodiscard]] std::vector<const Row*> rows_by(auto key) const;

  Rows rows_;
  std::map<Topic, Group> groups_;
  std::vector<Group> linked_;
  std::uint32_t captures_ = 0;
  std::uint64_t all_rows_ = 0, examples_ = 0;
};

}  // namespace gmm::check
