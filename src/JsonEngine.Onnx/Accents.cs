using System.Globalization;
using System.Text;

namespace JsonEngine.Onnx;

/// <summary>Lowers case and drops accents, as uncased vocabularies expect.</summary>
internal static class Accents
{
    // With InvariantGlobalization, usual under Native AOT, Normalize may leave text as it is. These cover Latin, Greek and Cyrillic then.
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿāăąćĉċčďēĕėęěĝğġģĥĩīĭįİĵķĺļľńņňōŏőŕŗřśŝşšţťũūŭůűųŵŷźż"
        + "žơưǎǐǒǔǖǘǚǜǟǡǣǧǩǫǭǯǰǵǹǻǽǿȁȃȅȇȉȋȍȏȑȓȕȗșțȟȧȩȫȭȯȱȳΐάέήίΰϊϋόύώйѐёѓїќѝўạảấầẩẫậắằẳẵặẹẻ"
        + "ẽếềểễệỉịọỏốồổỗộớờởỡợụủứừửữựỳỵỷỹ";

    private const string Plain = "aaaaaaceeeeiiiinooooouuuuyyaaaccccdeeeeegggghiiiiijklllnnnooorrrssssttuuuuuuwyzz"
        + "zouaiouuuuuaaægkooʒjgnaæøaaeeiioorruusthaeooooyιαεηιυιυουωиеегікиуaaaaaaaaaaaaee"
        + "eeeeeeiioooooooooooouuuuuuuyyyy";

    public static string Fold(string word)
    {
        word = word.ToLowerInvariant();
        return Ascii.IsValid(word) ? word : string.Concat(word.Normalize(NormalizationForm.FormD)
            .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)
            .Select(letter => Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index ? Plain[index] : letter));
    }
}
