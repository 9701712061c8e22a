using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>Compiles a plan to the sinks and builders of one parser.</summary>
internal sealed class SinkTree
{
    private readonly ReadPlan _plan;
    private readonly bool _hasTimeFormat;
    private readonly IReadOnlySet<string>? _onlyKeys;

    // The key "a.b" and the key "b" within "a" are one column to a query, so a guess must notice the second spelling of what it reads.
    private readonly string[] _guessedPaths;

    public SinkTree(ReadPlan plan, ReadOptions options)
    {
        (_plan, _hasTimeFormat, _onlyKeys) = (plan, options.TimeFormat is not null, options.OnlyKeys);
        _guessedPaths = plan.Origin == SchemaOrigin.Guessed
            ? [.. plan.Columns!.Select(index => plan.Schema[index].Path).Where(path => path.Contains('.', StringComparison.Ordinal))]
            : [];
        Rows = new SegmentBuilder(plan.Schema, plan.Columns);
        Root = CompileObject(plan.Schema.Fields, new Place(Rows, 0, "", options.MaxDepth - 1), plan.Shape, plan.NeedsEveryKey);
    }

    public SegmentBuilder Rows { get; }

    public ObjectSinks Root { get; }

    /// <summary>Every kind of object in the records, the root included.</summary>
    public List<ObjectSinks> Objects { get; } = [];

    private ObjectSinks CompileObject(IReadOnlyList<Field> fields, Place first, Shape? shape, bool isClosed)
    {
        var sinks = new Sink[fields.Count];
        for (int index = 0, column = first.Column; index < sinks.Length; column += TableSchema.Width(fields[index++]))
        {
            var field = fields[index];
            sinks[index] = Compile(field, first with { Column = column, Path = first.PathOf(field.Name) }, shape?.Members[field.Name]);
        }

        Objects.Add(new ObjectSinks(sinks, first.DepthLeft, IsMisfit, foldsNames: shape is null));
        return Objects[^1];

        bool IsMisfit(string key) => _guessedPaths.Length > 0 && LeadsToGuess(first.PathOf(key))
            ? throw new WrongGuessException()
            : isClosed && (shape != _plan.Shape || _onlyKeys?.Contains(KeyNames.Fold(key)) != false);
    }

    private bool LeadsToGuess(string path) => Array.Exists(
        _guessedPaths, read => read.StartsWith(path, StringComparison.Ordinal) && (read.Length == path.Length || read[path.Length] == '.'));

    private Sink Compile(Field field, Place place, Shape? shape)
    {
        var column = place.Rows?[place.Column];
        bool matters = _plan.Origin is SchemaOrigin.Declared or SchemaOrigin.Inferring
            || Enumerable.Range(place.Column, TableSchema.Width(field)).Any(index => place.Rows?[index] is not null);
        if (!matters && LeadsToGuess(place.Path))
        {
            matters = field.Type == ColumnType.Object && shape!.Type == ColumnType.Object ? true : throw new WrongGuessException();
        }

        var step = matters ? ChooseStep(field, column is not null, shape) : Step.Skip;
        var within = place with { Column = place.Column + 1, DepthLeft = place.DepthLeft - 1 };
        return new Sink(field, place.Path)
        {
            Step = step,
            DepthLeft = place.DepthLeft,
            Column = column,
            IsInferred = shape is not null,
            AcceptedKinds = shape?.Kinds ?? ValueKinds.All,
            Members = step == Step.Object ? CompileObject(field.Children, within, shape, IsClosed(column is not null)) : null,
            Element = step == Step.List ? CompileElement(field, (ListBuilder?)column, within, shape?.Element) : null,
        };
    }

    // Elements that are objects have no column of their own: their fields are the columns of the elements' table.
    private Sink CompileElement(Field list, ListBuilder? builder, Place place, Shape? shape)
    {
        place = place with { Rows = builder?.Elements, Column = 0, Path = $"{place.Path}[]" };
        if (shape?.Type != ColumnType.Object && list.Children is [{ Name: "" } single])
        {
            return Compile(single, place, shape);
        }

        return new Sink(new Field("", ColumnType.Object) { IsRequired = shape is null }, place.Path)
        {
            Step = Step.Object,
            Column = shape is null ? null : builder?.Elements.TrackPresence(),
            DepthLeft = place.DepthLeft,
            IsInferred = shape is not null,
            AcceptedKinds = shape?.Kinds ?? ValueKinds.All,
            Members = CompileObject(list.Children, place with { DepthLeft = place.DepthLeft - 1 }, shape, IsClosed(isRead: true)),
        };
    }

    private bool IsClosed(bool isRead) => _plan.Origin == SchemaOrigin.Inferring || (_plan.Origin == SchemaOrigin.Guessed && isRead);

    private Step ChooseStep(Field field, bool isRead, Shape? shape) => field.Type switch
    {
        _ when field.Check is not null => Step.None,
        ColumnType.Text when shape is not null && (shape.Kinds & ValueKinds.Text) == 0 => Step.None,
        ColumnType.Text or ColumnType.Json => isRead ? Step.Text : field.AllowedValues is null ? Step.SkipText : Step.None,
        ColumnType.Integer or ColumnType.Number => Step.Number,
        ColumnType.Time => _hasTimeFormat ? Step.None : field.IsUnixTime ? Step.UnixTime : Step.IsoTime,
        ColumnType.Boolean => Step.Boolean,
        ColumnType.Object => Step.Object,
        _ => Step.List,
    };

    private sealed record Place(SegmentBuilder? Rows, int Column, string Path, int DepthLeft)
    {
        public string PathOf(string key) => Path.Length == 0 ? key : $"{Path}.{key}";
    }
}
