using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A member or an element of JSON that has no columns of its own. Missing where there is none.</summary>
/// <param name="Operand">JSON text.</param>
/// <param name="Path">Keys joined by dots; null for an element.</param>
/// <param name="Index">The element, from 0 at the start or from -1 at the end.</param>
internal sealed record JsonPart(Expr Operand, string? Path, int Index = 0) : Function(ColumnType.Json)
{
    private const int MaxDepth = 512;

    /// <summary>Whether a string keeps its quotes and escapes, and a null is kept too, so that they can be written as they were.</summary>
    public bool IsVerbatim { get; init; }

    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        var wanted = EachText.Wanted(values, rows).Span;
        var (copy, strings, result) = (new JsonCopy(MaxDepth), new JsonStrings(), new ChunkBuilder(ColumnType.Json));
        for (int row = 0; row < values.Length; row++)
        {
            var json = Bits.Get(wanted, row) ? copy.Of(((TextChunk)values).GetUtf8(row)) : [];
            var part = Path is null ? ElementOf(json) : MemberOf(json, Path, strings);
            if (part is [] or [(byte)'N' or (byte)'I', ..] or [(byte)'-', (byte)'I', ..] || (part[0] == 'n' && !IsVerbatim))
            {
                result.AddNull();
            }
            else if (part[0] == '"' && !IsVerbatim)
            {
                result.Add(strings.Decode(part[1..^1], out _), isEmbedded: false);
            }
            else
            {
                result.Add(IsVerbatim ? part : strings.Compact(part, out _, out _), isEmbedded: true);
            }
        }

        return result.Build();
    }

    public override string Describe() => Path is null ? FormattableString.Invariant($"{Operand}[{Index}]") : $"{Operand}.{Path}";

    // A dot may be part of a key. Of several that fit, the last counts.
    private static ReadOnlySpan<byte> MemberOf(ReadOnlySpan<byte> json, ReadOnlySpan<char> path, JsonStrings strings)
    {
        Range found = default;
        if (json is [(byte)'{', ..])
        {
            for (var members = new JsonItems(json); members.MoveNext();)
            {
                string key = strings.DecodeKey(members.Key);
                var value = !path.StartsWith(key, StringComparison.Ordinal) ? []
                    : path.Length == key.Length ? members.Value
                    : path[key.Length] == '.' ? MemberOf(members.Value, path[(key.Length + 1)..], strings)
                    : [];
                found = json.Overlaps(value, out int start) ? start..(start + value.Length) : found;
            }
        }

        return json[found];
    }

    private ReadOnlySpan<byte> ElementOf(ReadOnlySpan<byte> json)
    {
        if (json is not [(byte)'[', ..])
        {
            return [];
        }

        long left = Index;
        for (var all = new JsonItems(json); Index < 0 && all.MoveNext();)
        {
            left++;
        }

        for (var elements = new JsonItems(json); elements.MoveNext(); left--)
        {
            if (left == 0)
            {
                json.Overlaps(elements.Value, out int start);
                return json.Slice(start, elements.Value.Length);
            }
        }

        return [];
    }
}
