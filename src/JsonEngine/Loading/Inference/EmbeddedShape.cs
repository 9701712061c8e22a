using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Infers the columns of the JSON that a column holds as text: its objects or, if there is none, its arrays.</summary>
internal sealed class EmbeddedShape
{
    private readonly ReadOptions _options;
    private readonly ShapeObserver _observer;
    private readonly ReadPlan _blank = ReadPlan.For(schema: null, new HashSet<int>());
    private EmbeddedParser _parser;
    private long _misfits, _arrays, _others;
    private string? _firstArray, _firstOther;

    public EmbeddedShape(string column, ReadOptions options)
    {
        _options = options with { OnlyKeys = null };
        (_observer, _parser) = (new ShapeObserver(_blank.Shape!, column, _options), new EmbeddedParser(_blank, _options));
    }

    /// <summary>How many texts will give no value, and the first of them.</summary>
    public (long Count, string? Example) Unread => HasObjects ? (_others + _arrays, _firstOther ?? _firstArray) : (_others, _firstOther);

    private bool HasObjects => _observer.Shape.Members.ContainsKey(EmbeddedParser.ObjectKey);

    public void Observe(TextChunk texts, IEnumerable<int> rows)
    {
        foreach (int row in rows.Where(row => !texts.IsNull(row)))
        {
            var text = JsonCopy.Trim(texts.GetUtf8(row));
            var outcome = _parser.Add(text, out var record);
            if (outcome == LineOutcome.Bad)
            {
                (_others, _firstOther) = (_others + 1, _firstOther ?? Excerpt.Of(text));
            }
            else if (text[0] == '[')
            {
                (_arrays, _firstArray) = (_arrays + 1, _firstArray ?? Excerpt.Of(text));
            }

            if (outcome == LineOutcome.Misfit)
            {
                // Compiling ever more rarely keeps the work linear where every text has a new key.
                _observer.Observe(record);
                _parser = long.IsPow2(++_misfits) ? new EmbeddedParser(_blank.Widen(_observer.Shape.Copy()), _options) : _parser;
            }
        }

        _parser.Finish();
    }

    /// <summary>The plan for an <see cref="EmbeddedParser"/>, with one field.</summary>
    public ReadPlan ToPlan()
    {
        string key = HasObjects ? EmbeddedParser.ObjectKey : EmbeddedParser.ArrayKey;
        var shape = _blank.Shape!.Copy();
        shape.Members.Add(key, _observer.Shape.Members.GetValueOrDefault(key) ?? new Shape());
        return _blank.Widen(shape) with { Origin = SchemaOrigin.Inferred };
    }
}
