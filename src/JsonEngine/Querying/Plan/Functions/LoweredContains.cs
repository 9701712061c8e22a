using System.Globalization;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary><c>text.ToLower(culture).Contains(part)</c>, which for most texts is a search that ignores case.</summary>
internal sealed record LoweredContains(Expr Text, string Part, TextInfo Casing) : Function(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Text];

    public override Chunk Evaluate(Evaluator rows) => new Conditional(this, Literal.Of(true), Literal.Of(false)).Evaluate(rows);

    public override void Narrow(Evaluator rows, Span<ulong> mask)
    {
        byte[] part = Encoding.UTF8.GetBytes(Part);
        bool isPlain = Ascii.IsValid(part) && !Part.Any(char.IsAsciiLetterUpper) && Casing.ToLower('I') == 'i';

        // The Kelvin sign and the dotted capital I are the only other letters that may become ASCII.
        Conditions.KeepTexts(
            rows,
            Text,
            text => isPlain && text.IndexOf("\u212A"u8) < 0 && text.IndexOf("\u0130"u8) < 0
                ? CaselessSearch.Contains(text, part)
                : Casing.ToLower(Encoding.UTF8.GetString(text)).Contains(Part, StringComparison.Ordinal),
            mask);
    }

    public override string Describe() => $"lower({Text}) contains {Literal.Of(Part)}";
}
