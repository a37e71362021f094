//! The words that say little of who is meant: legal forms, everyday words in the names of firms, and titles.
//!
//! The words are folded, and those of a phrase are joined.

use std::sync::LazyLock;

use foldhash::HashSet;

type WordList = LazyLock<HashSet<&'static [u8]>>;

/// Legal forms that end the name of a firm, folded and without punctuation. `GmbH & Co. KG` is three of them.
pub(super) static CLOSING_FORMS: WordList = LazyLock::new(|| {
    split(
        "ab ag and aps as asa berhad bhd bv bvba cia cie co company corp corporation cv cvba dac \
    decv doo ead ehf eg eireli ek eood epp eurl ev fzco fzc fze gbr gie gmbh haftungsbeschrankt inc incorporated jsc \
    kft kg kgaa kk lda limitada limited llc llp lp ltd ltda ltee mbh nv nyrt ohg ood ou oy oyj pjsc plc private pte pty \
    pvt sa sab sac sae sapi sarl sarlu sas sasu sau sca scs sdn se sl slu snc spa spzoo sprl srl sro sti tbk ua ug ulc \
    und vof wll zrt aktiengesellschaft anonimsirketi societeanonyme sociedadanonima sderl \
    aktiebolag aksjeselskap beslotenvennootschap gesellschaftmitbeschrankterhaftung kommanditgesellschaft \
    limitedliabilitycompany limitedliabilitypartnership limitedpartnership limitedsirketi naamlozevennootschap \
    osakeyhtio proprietary publiclimitedcompany jointstockcompany sociedadlimitada sociedadeanonima societaperazioni \
    societaaresponsabilitalimitata societearesponsabilitelimitee societeparactionssimplifiee spolkaakcyjna \
    spolkazograniczonaodpowiedzialnoscia ооо оао зао пао ао αε επε \
    株式会社 有限会社 合同会社 有限公司 有限责任公司 股份有限公司 주식회사 จํากัด",
    )
});

/// Those that open one.
pub(super) static OPENING_FORMS: WordList = LazyLock::new(|| {
    split(
        "ab ao cv llc oao ojsc ooo oy pao pjsc jsc pt sarl sas sia the uab zao congtytnhh congtycophan \
    etablissements ets firma societe ste ооо оао зао пао ао тов 株式会社 有限会社 合同会社 주식회사 บริษัท",
    )
});

/// Words that many firms have in their names, so that a name made only of them is an everyday phrase.
pub(super) static COMMON_WORDS: WordList = LazyLock::new(|| {
    split(
        "agro and cacao cargo chemicals cocoa coffee commodities components consulting cooperative \
    cotton energy engineering export exports farm farms food foods freight general global gold group holding holdings \
    import imports industrial industries international logistics manufacturing materials metal metals mill mills mining \
    national oil organic packaging palm partners premium products quality rubber services shipping solutions standard \
    steel sugar supplies supply systems technologies technology textiles timber trade traders trading transport united \
    best blue central clean east eastern fair fine first free fresh good green high natural new north northern pure \
    royal south southern sustainable west western",
    )
});

/// Words around the name of a person that are no part of it.
pub(super) static TITLES: WordList =
    LazyLock::new(|| split("dr dott dipl esq frau herr ii iii ing ir jr md miss mme mr mrs ms phd prof sir sr sra"));

/// What people write where they have no value.
pub(super) static PLACEHOLDERS: WordList = LazyLock::new(|| split("na none null other pending tba tbd unknown"));

fn split(words: &'static str) -> HashSet<&'static [u8]> {
    words.split(' ').map(str::as_bytes).collect()
}
