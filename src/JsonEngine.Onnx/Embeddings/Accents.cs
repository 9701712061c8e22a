using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace JsonEngine.Onnx;

/// <summary>
/// Decomposes a character and drops its marks, as uncased vocabularies expect. With InvariantGlobalization, usual under Native AOT,
/// <see cref="string.Normalize()"/> may leave text as it is. So the result is listed here, from Unicode 14, for all but rare ideographs.
/// </summary>
internal static class Accents
{
    // Each character, and then the one that is left of it.
    private const string Pairs =
        "ÀAÁAÂAÃAÄAÅAÇCÈEÉEÊEËEÌIÍIÎIÏIÑNÒOÓOÔOÕOÖOÙUÚUÛUÜUÝYàaáaâaãaäaåaçcèeéeêeëeìiíiîiïiñnòoóoôoõoöoùuúuûuüuýyÿyĀAāaĂAăaĄAąaĆC"
        + "ćcĈCĉcĊCċcČCčcĎDďdĒEēeĔEĕeĖEėeĘEęeĚEěeĜGĝgĞGğgĠGġgĢGģgĤHĥhĨIĩiĪIīiĬIĭiĮIįiİIĴJĵjĶKķkĹLĺlĻLļlĽLľlŃNńnŅNņnŇNňnŌOōoŎOŏoŐOőo"
        + "ŔRŕrŖRŗrŘRřrŚSśsŜSŝsŞSşsŠSšsŢTţtŤTťtŨUũuŪUūuŬUŭuŮUůuŰUűuŲUųuŴWŵwŶYŷyŸYŹZźzŻZżzŽZžzƠOơoƯUưuǍAǎaǏIǐiǑOǒoǓUǔuǕUǖuǗUǘuǙUǚuǛU"
        + "ǜuǞAǟaǠAǡaǢÆǣæǦGǧgǨKǩkǪOǫoǬOǭoǮƷǯʒǰjǴGǵgǸNǹnǺAǻaǼÆǽæǾØǿøȀAȁaȂAȃaȄEȅeȆEȇeȈIȉiȊIȋiȌOȍoȎOȏoȐRȑrȒRȓrȔUȕuȖUȗuȘSșsȚTțtȞHȟhȦAȧa"
        + "ȨEȩeȪOȫoȬOȭoȮOȯoȰOȱoȲYȳy\u0374ʹ\u037E;΅¨ΆΑ\u0387\u00B7ΈΕΉΗΊΙΌΟΎΥΏΩΐιΪΙΫΥάαέεήηίιΰυϊιϋυόούυώωϓϒϔϒЀЕЁЕЃГЇІЌКЍИЎУЙИйиѐеёеѓг"
        + "їіќкѝиўуѶѴѷѵӁЖӂжӐАӑаӒАӓаӖЕӗеӚӘӛәӜЖӝжӞЗӟзӢИӣиӤИӥиӦОӧоӪӨӫөӬЭӭэӮУӯуӰУӱуӲУӳуӴЧӵчӸЫӹы\u0622\u0627\u0623\u0627\u0624\u0648"
        + "\u0625\u0627\u0626\u064A\u06C0\u06D5\u06C2\u06C1\u06D3\u06D2\u0929\u0928\u0931\u0930\u0934\u0933\u0958\u0915\u0959\u0916"
        + "\u095A\u0917\u095B\u091C\u095C\u0921\u095D\u0922\u095E\u092B\u095F\u092F\u09DC\u09A1\u09DD\u09A2\u09DF\u09AF\u0A33\u0A32"
        + "\u0A36\u0A38\u0A59\u0A16\u0A5A\u0A17\u0A5B\u0A1C\u0A5E\u0A2B\u0B48\u0B47\u0B5C\u0B21\u0B5D\u0B22\u0CC0\u0CD5\u0CC7\u0CD5"
        + "\u0CC8\u0CD6\u0CCA\u0CC2\u0DDA\u0DD9\u0F43\u0F42\u0F4D\u0F4C\u0F52\u0F51\u0F57\u0F56\u0F5C\u0F5B\u0F69\u0F40\u1026\u1025"
        + "\u1B3B\u1B35\u1B3D\u1B35\u1B43\u1B35ḀAḁaḂBḃbḄBḅbḆBḇbḈCḉcḊDḋdḌDḍdḎDḏdḐDḑdḒDḓdḔEḕeḖEḗeḘEḙeḚEḛeḜEḝeḞFḟfḠGḡgḢHḣhḤHḥhḦHḧhḨHḩh"
        + "ḪHḫhḬIḭiḮIḯiḰKḱkḲKḳkḴKḵkḶLḷlḸLḹlḺLḻlḼLḽlḾMḿmṀMṁmṂMṃmṄNṅnṆNṇnṈNṉnṊNṋnṌOṍoṎOṏoṐOṑoṒOṓoṔPṕpṖPṗpṘRṙrṚRṛrṜRṝrṞRṟrṠSṡsṢSṣsṤSṥs"
        + "ṦSṧsṨSṩsṪTṫtṬTṭtṮTṯtṰTṱtṲUṳuṴUṵuṶUṷuṸUṹuṺUṻuṼVṽvṾVṿvẀWẁwẂWẃwẄWẅwẆWẇwẈWẉwẊXẋxẌXẍxẎYẏyẐZẑzẒZẓzẔZẕzẖhẗtẘwẙyẛſẠAạaẢAảaẤAấaẦA"
        + "ầaẨAẩaẪAẫaẬAậaẮAắaẰAằaẲAẳaẴAẵaẶAặaẸEẹeẺEẻeẼEẽeẾEếeỀEềeỂEểeỄEễeỆEệeỈIỉiỊIịiỌOọoỎOỏoỐOốoỒOồoỔOổoỖOỗoỘOộoỚOớoỜOờoỞOởoỠOỡoỢO"
        + "ợoỤUụuỦUủuỨUứuỪUừuỬUửuỮUữuỰUựuỲYỳyỴYỵyỶYỷyỸYỹyἀαἁαἂαἃαἄαἅαἆαἇαἈΑἉΑἊΑἋΑἌΑἍΑἎΑἏΑἐεἑεἒεἓεἔεἕεἘΕἙΕἚΕἛΕἜΕἝΕἠηἡηἢηἣηἤηἥηἦηἧηἨΗ"
        + "ἩΗἪΗἫΗἬΗἭΗἮΗἯΗἰιἱιἲιἳιἴιἵιἶιἷιἸΙἹΙἺΙἻΙἼΙἽΙἾΙἿΙὀοὁοὂοὃοὄοὅοὈΟὉΟὊΟὋΟὌΟὍΟὐυὑυὒυὓυὔυὕυὖυὗυὙΥὛΥὝΥὟΥὠωὡωὢωὣωὤωὥωὦωὧωὨΩὩΩὪΩὫΩὬΩ"
        + "ὭΩὮΩὯΩὰα\u1F71αὲε\u1F73εὴη\u1F75ηὶι\u1F77ιὸο\u1F79οὺυ\u1F7Bυὼω\u1F7DωᾀαᾁαᾂαᾃαᾄαᾅαᾆαᾇαᾈΑᾉΑᾊΑᾋΑᾌΑᾍΑᾎΑᾏΑᾐηᾑηᾒηᾓηᾔηᾕηᾖηᾗηᾘΗ"
        + "ᾙΗᾚΗᾛΗᾜΗᾝΗᾞΗᾟΗᾠωᾡωᾢωᾣωᾤωᾥωᾦωᾧωᾨΩᾩΩᾪΩᾫΩᾬΩᾭΩᾮΩᾯΩᾰαᾱαᾲαᾳαᾴαᾶαᾷαᾸΑᾹΑᾺΑ\u1FBBΑᾼΑ\u1FBEι῁¨ῂηῃηῄηῆηῇηῈΕ\u1FC9ΕῊΗ\u1FCBΗῌΗ῍᾿῎᾿῏᾿"
        + "ῐιῑιῒι\u1FD3ιῖιῗιῘΙῙΙῚΙ\u1FDBΙ῝῾῞῾῟῾ῠυῡυῢυ\u1FE3υῤρῥρῦυῧυῨΥῩΥῪΥ\u1FEBΥῬΡ῭¨\u1FEE¨\u1FEF`ῲωῳωῴωῶωῷωῸΟ\u1FF9ΟῺΩ\u1FFBΩῼΩ"
        + "\u1FFD´\u2126Ω\u212AK\u212BA↚←↛→↮↔⇍⇐⇎⇔⇏⇒∄∃∉∈∌∋∤∣∦∥≁∼≄≃≇≅≉≈≠=≢≡≭≍≮<≯>≰≤≱≥≴≲≵≳≸≶≹≷⊀≺⊁≻⊄⊂⊅⊃⊈⊆⊉⊇⊬⊢⊭⊨⊮⊩⊯⊫⋠≼⋡≽⋢⊑⋣⊒⋪⊲⋫⊳⋬⊴⋭⊵"
        + "\u2329\u3008\u232A\u3009\u2ADC⫝がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはぱはびひぴひぶふぷふべへ"
        + "ぺへぼほぽほゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハパハビヒピヒブフプフベヘペヘボホポホ"
        + "ヴウヷワヸヰヹヱヺヲヾヽ\uFB1D\u05D9\uFB1F\u05F2\uFB2A\u05E9\uFB2B\u05E9\uFB2C\u05E9\uFB2D\u05E9\uFB2E\u05D0\uFB2F\u05D0"
        + "\uFB30\u05D0\uFB31\u05D1\uFB32\u05D2\uFB33\u05D3\uFB34\u05D4\uFB35\u05D5\uFB36\u05D6\uFB38\u05D8\uFB39\u05D9\uFB3A\u05DA"
        + "\uFB3B\u05DB\uFB3C\u05DC\uFB3E\u05DE\uFB40\u05E0\uFB41\u05E1\uFB43\u05E3\uFB44\u05E4\uFB46\u05E6\uFB47\u05E7\uFB48\u05E8"
        + "\uFB49\u05E9\uFB4A\u05EA\uFB4B\u05D5\uFB4C\u05D1\uFB4D\u05DB\uFB4E\u05E4";

    // Vowel signs of Indian scripts, each with its two parts.
    private const string Triples =
        "\u09CB\u09C7\u09BE\u09CC\u09C7\u09D7\u0B4B\u0B47\u0B3E\u0B4C\u0B47\u0B57\u0B94\u0B92\u0BD7\u0BCA\u0BC6\u0BBE"
        + "\u0BCB\u0BC7\u0BBE\u0BCC\u0BC6\u0BD7\u0CCB\u0CC2\u0CD5\u0D4A\u0D46\u0D3E\u0D4B\u0D47\u0D3E\u0D4C\u0D46\u0D57"
        + "\u0DDC\u0DD9\u0DCF\u0DDD\u0DD9\u0DCF\u0DDE\u0DD9\u0DDF\u1B06\u1B05\u1B35\u1B08\u1B07\u1B35\u1B0A\u1B09\u1B35"
        + "\u1B0C\u1B0B\u1B35\u1B0E\u1B0D\u1B35\u1B12\u1B11\u1B35\u1B40\u1B3E\u1B35\u1B41\u1B3F\u1B35";

    private static readonly FrozenDictionary<int, string> Remains = Pairs.Chunk(2).Concat(Triples.Chunk(3))
        .ToFrozenDictionary(entry => (int)entry[0], entry => new string(entry[1..]));

    public static string Strip(Rune rune) =>
        Remains.GetValueOrDefault(rune.Value) ?? (rune.Value is >= 0xAC00 and <= 0xD7A3
            ? LettersOfHangul(rune.Value - 0xAC00)
            : string.Concat(rune.ToString().Normalize(NormalizationForm.FormD).EnumerateRunes()
                .Where(part => Rune.GetUnicodeCategory(part) != UnicodeCategory.NonSpacingMark)));

    // Syllables are numbered by their first consonant, then their vowel, then their last consonant if they have one.
    private static string LettersOfHangul(int syllable) =>
        $"{(char)(0x1100 + (syllable / (21 * 28)))}{(char)(0x1161 + (syllable / 28 % 21))}"
        + (syllable % 28 == 0 ? "" : $"{(char)(0x11A7 + (syllable % 28))}");
}
