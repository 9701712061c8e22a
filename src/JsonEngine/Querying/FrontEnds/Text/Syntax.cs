using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>A place in the text of an expression.</summary>
internal readonly record struct Place(string Text, int Start)
{
    private const int Context = 60;

    /// <summary>An error that shows the text with a caret under this place.</summary>
    public QueryException Error(string cause)
    {
        int from = Math.Max(0, Start - Context), to = Math.Min(Text.Length, Start + Context);
        string shown = string.Concat(Text[from..to].Select(character => char.IsControl(character) ? ' ' : character));
        return new QueryException(
            FormattableString.Invariant($"{cause} (at character {Start + 1})\n  {shown}\n  {new string(' ', Start - from)}^"));
    }
}

/// <summary>An expression as written, before its names are looked up.</summary>
internal abstract record Syntax(Place Place);

internal sealed record NameSyntax(Place Place, string Path, bool IsQuoted) : Syntax(Place);

/// <summary>An element, and any keys that follow it, as in <c>choices[0].message.role</c>.</summary>
internal sealed record PartSyntax(Place Place, Syntax Whole, int Index, string? Path) : Syntax(Place);

internal sealed record LiteralSyntax(Place Place, Literal Value) : Syntax(Place);

internal sealed record DurationSyntax(Place Place, TimeSpan Value) : Syntax(Place);

/// <summary>An operator, by its lower-case spelling, and its operands.</summary>
internal sealed record OperatorSyntax(Place Place, string Name, params Syntax[] Operands) : Syntax(Place);

/// <summary>A function or metric. A metric may be limited to some rows, as in <c>avg(x) where ok</c>.</summary>
internal sealed record CallSyntax(Place Place, string Name, Syntax[] Arguments, Syntax? Filter = null) : Syntax(Place);
