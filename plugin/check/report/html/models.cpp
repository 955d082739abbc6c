#include "report/html/models.h"

#include "base/wording.h"
#include "report/phones.h"

namespace gmm::check {

void Models::add(const Results& results) {
  const std::vector<Abilities> all = abilities_in(results);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto& subscriber = results.subscribers[i];
    if (!subscriber) continue;
    Model& model = models_[std::string(tac_of(subscriber->imei))];
    const Abilities& own = all[i];
    const std::vector<std::string> ciphers = own.cipher_names();
    model.ciphers.insert(ciphers.begin(), ciphers.end());
    if (own.ciphers && ciphers.empty()) model.ciphers.insert(name_of_cipher(0));
    if (own.gprs_class) model.gprs_classes.insert(*own.gprs_class);
    if (own.egprs_class) model.egprs_classes.insert(*own.egprs_class);
    const bool is_new = subscriber->imsi.empty() || imsis_.insert(subscriber->imsi).second;
    if (own.chosen_cipher && is_new) ++chosen_ciphers_[*own.chosen_cipher];
  }
}

TextTable Models::table(const Summary& summary) const {
  std::map<std::string, Outcomes> outcomes;
  for (const Attempt& attempt : summary.attempts.all()) {
    if (!attempt.is_loss) outcomes[summary.attempts.name(attempt.place(Scope::model))].add(attempt.outcome);
  }
  auto phones = summary.counts.models;
  std::vector<std::pair<std::string, Model>> ranked(models_.begin(), models_.end());
  std::ranges::stable_sort(ranked, std::greater(), [&](const auto& one) {
    return std::tuple(outcomes[one.first].failed, phones[one.first].with_imsi,
                      phones[one.first].without_imsi);
  });
  const auto list_of = [](const std::set<unsigned>& numbers) {
    std::string list;
    for (const unsigned number : numbers) append_to_list(list, std::to_string(number));
    return list.empty() ? "-" : list;
  };
  // The phones of one model can differ, as where LTE is switched off in some.
  const std::vector<Fleet::Group> groups = summary.fleet.groups();
  const auto radios_of = [&](const std::string& tac) {
    std::string list;
    for (const Fleet::Group& group : groups) {
      const auto model = group.models.find(tac);
      if (model == group.models.end()) continue;
      list.append(list.empty() ? "" : "; ").append(words_for(group.radios));
      list += " (" + std::to_string(model->second.with_imsi + model->second.without_imsi) + ')';
    }
    return list.empty() ? words_for({}) : list;
  };
  TextTable rows = {{"TAC", "With an IMSI", "Without", "Requests", "Success", "Ciphers offered", "GPRS class",
                     "EGPRS class", "Radios"}};
  for (const auto& [tac, model] : ranked) {
    std::string ciphers;
    for (const std::string& name : model.ciphers) append_to_list(ciphers, name);
    rows.push_back({tac.empty() ? "no IMEI seen" : tac, std::to_string(phones[tac].with_imsi),
                    std::to_string(phones[tac].without_imsi), std::to_string(outcomes[tac].all),
                    success_of(outcomes[tac]), ciphers.empty() ? "not seen" : ciphers,
                    list_of(model.gprs_classes), list_of(model.egprs_classes), radios_of(tac)});
  }
  return rows;
}

TextTable Models::ciphers_table() const {
  TextTable rows = {{"Cipher", "Subscribers"}};
  for (const auto& [algorithm, count] : chosen_ciphers_)
    rows.push_back({name_of_cipher(algorithm), std::to_string(count)});
  return rows;
}

}  // namespace gmm::check
