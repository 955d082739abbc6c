#include "verdict/contents.h"

#include "base/wording.h"

namespace gmm::check {
namespace {

struct Cure {
  /// The first that the capture has decides.
  std::string_view protocol;
  const char* words;
};

constexpr const char* no_signalling_on_gb =
    "It has Gb, but no signalling of any phone: start the capture before the phone attaches";
constexpr const char* only_core =
    "It shows only the core network: --subscriber tells what that has of one subscriber. To check GMM, "
    "capture Gb or Iu as well";
constexpr const char* not_gprs = "That is LTE or 5G, whose mobility management is not GMM";
constexpr Cure cures[] = {
    {"gsm_a.dtap",
     "It has layer 3 messages, but of other protocols, such as MM or SM: capture the packet-switched side"},
    {"ranap",
     "It has Iu, but no message of the packet-switched side: capture Iu-PS from before the phone attaches"},
    {"gsm_rlcmac",
     "It has RLC/MAC blocks, but they make no whole frame of signalling: log the data blocks (PDTCH) too"},
    {"gprs-ns", no_signalling_on_gb},
    {"bssgp", no_signalling_on_gb},
    {"nas-eps", not_gprs},
    {"s1ap", not_gprs},
    {"ngap", not_gprs},
    {"lte_rrc", not_gprs},
    {"gsmtap", "It has GSMTAP, but no GMM: have the logger send layer 3, LLC or the packet channels"},
    {"gsup", only_core},
    {"gsm_map", only_core},
    {"gtpv2", only_core},
    {"gtp", only_core},
    {"user_dlt",
     "It has a user link type: name its protocol, as in -- -o 'uat:user_dlts:\"User 0 "
     "(DLT=147)\",\"llcgprs\",\"0\",\"\",\"0\",\"\"'"},
    {"esp", "It is under IPsec: capture behind the security gateway"},
    {"sccp",
     "Its SCCP holds no RANAP that tshark knows: if it is Iu, start the capture before the connections open, "
     "or add -- -d sccp.ssn==SSN,ranap"},
    {"sscop", "It has signalling over ATM: if that is Iu, add -- -o 'sscop.payload:SSCF-NNI (MTP3-b)'"},
    {"atm",
     "It has ATM that tshark does not take for signalling: if it is Iu, capture whole AAL5 frames, with "
     "their SSCOP"},
    {"sctp",
     "Its SCTP holds no Iu that tshark knows: if it is Iu, add -- -d sctp.port==PORT,m3ua (or rua, or sua)"},
    {"udp", "If its UDP is GSMTAP on another port, add -- -d udp.port==PORT,gsmtap; Gb is found on any"}};

std::string protocols_of(const Survey& survey) {
  constexpr std::string_view below_interest[] = {"frame", "eth", "ethertype", "raw",  "sll",
                                                 "null",  "ip",  "ipv6",      "vlan", "gmm"};
  std::vector<std::pair<std::uint64_t, std::string>> found;
  for (const auto& [name, frames] : survey.protocols) {
    if (std::find(std::begin(below_interest), std::end(below_interest), name) == std::end(below_interest))
      found.emplace_back(frames, name);
  }
  std::stable_sort(found.begin(), found.end(),
                   [](auto& one, auto& other) { return one.first > other.first; });
  std::string list;
  for (std::size_t i = 0; i < std::min<std::size_t>(found.size(), 8); ++i)
    append_to_list(list, found[i].second + " (" + std::to_string(found[i].first) + ')');
  return list;
}

std::string cure_for(const Results& results, const Survey& survey, const TsharkOptions& options) {
  const Census& census = survey.census;
  const bool is_filtered = options.arguments.has_filter();
  if (is_filtered && survey.frames == 0) return "The filter after -- matches no frame: check it";
  if (is_filtered && census.read != 0)
    return "The capture has signalling, but the filter after -- leaves it out";
  if (survey.frames == 0) return "The file is empty: check the interface and the capture filter";
  if (census.gb_starts != 0 && census.gb_start_acknowledgements == 0 && census.read + census.ciphered == 0)
    return "Gb never came up: NS-RESET or SNS-SIZE was sent " + counted(census.gb_starts, "time") +
           ", and never acknowledged. Check that the other node runs, and its address, port and NSEI";
  if (!results.closed_frames.empty())
    return cure_for_ciphering(results.closed_frames, !options.key_file.empty());
  if (survey.cut_frames != 0)
    return std::to_string(survey.cut_frames) + " frames are cut by the snapshot length: capture whole frames";
  if (std::any_of(results.entries.begin(), results.entries.end(),
                  [](const Entry& entry) { return entry.is_quoted(); }))
    return "Its messages are only quoted in error reports: capture the link itself";
  const auto* cure = std::find_if(std::begin(cures), std::end(cures),
                                  [&](const Cure& one) { return survey.protocols.contains(one.protocol); });
  const bool has_gb = census.gb_start_acknowledgements + census.gb_upkeep != 0;
  if (has_gb && (cure == std::end(cures) || cure->protocol == "udp")) return no_signalling_on_gb;
  return cure != std::end(cures) ? cure->words : "None of these carries GMM: capture Gb, Iu or a phone's log";
}

}  // namespace

std::string cure_for_ciphering(const ClosedFrames& by_reason, bool has_key_file) {
  std::uint64_t all = 0, most = 0;
  Closed reason = Closed::no_key;
  for (const auto& [closed, count] : by_reason) {
    all += count;
    if (count > most) reason = closed;
    most = std::max(most, count);
  }
  const char* without_key = has_key_file ? ", and the file after --keys has no key for their IMSI or RAND"
                                         : ": give their keys with --keys, or capture GSUP, MAP or GTP too";
  return std::to_string(all) + " signalling frames are ciphered" +
         (reason == Closed::no_key      ? without_key
          : reason == Closed::wrong_key ? ", and no key fits: check the file after --keys"
          : reason == Closed::cut
              ? " and cut: capture whole frames"
              : " with an algorithm that cannot be read (" + std::string(name_of(reason)) +
                    "): set the network to GEA/0, GEA/3 or GEA/4");
}

std::string cure_for_unread(const Results& results, const Survey& survey, const TsharkOptions& options) {
  if (survey.census.ciphered > survey.census.cut)
    return cure_for_ciphering(results.closed_frames, !options.key_file.empty());
  return std::to_string(survey.census.cut) +
         " signalling frames are cut by the snapshot length: capture whole frames";
}

std::string why_too_cut(const Results& results, const Survey& survey) {
  const Census& census = survey.census;
  // The keys would have opened these, had they been whole.
  const auto ciphered = results.closed_frames.find(Closed::cut);
  const std::uint64_t cut =
      census.cut - census.barely_cut + (ciphered != results.closed_frames.end() ? ciphered->second : 0);
  const std::uint64_t all = census.read + census.ciphered + census.cut;
  if (2 * cut <= all) return {};
  return "the snapshot length has cut " + percent_text(cut, all) +
         " of the signalling, so too little was checked. Capture whole frames, or allow that with "
         "--max-unread";
}

std::string why_empty(const Results& results, const Survey& survey, const TsharkOptions& options) {
  const std::string protocols = protocols_of(survey);
  return "no GMM message was found in " + counted(survey.frames, "frame") +
         (protocols.empty() ? "" : ", which hold " + protocols) + ". " + cure_for(results, survey, options) +
         ". If no GMM is expected, pass --allow-empty";
}

}  // namespace gmm::check
