using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>How far a plan's schema is to be trusted, which decides what happens to a record that does not fit it.</summary>
internal enum SchemaOrigin
{
    /// <summary>An event's schema. The record is a bad line.</summary>
    Declared,

    /// <summary>The records so far. The schema grows.</summary>
    Inferring,

    /// <summary>The first records. If a column that is read would change, the guess was wrong.</summary>
    Guessed,

    /// <summary>All records of an earlier pass. The file has changed since, and the record is a bad line.</summary>
    Inferred,
}

/// <summary>What a pass builds. Immutable.</summary>
/// <param name="Origin">Where the schema comes from.</param>
/// <param name="Schema">The columns.</param>
/// <param name="Shape">What has been seen of the records, unless the schema is declared.</param>
/// <param name="Columns">The columns to store; null for all.</param>
internal sealed record ReadPlan(SchemaOrigin Origin, TableSchema Schema, Shape? Shape, IReadOnlySet<int>? Columns)
{
    /// <summary>The file of a collector's directory that holds this schema's events.</summary>
    public string? Channel => Origin == SchemaOrigin.Declared ? InputPaths.ChannelOf(Schema.Name) : null;

    public bool CanWiden => Origin is SchemaOrigin.Inferring or SchemaOrigin.Guessed;

    /// <summary>Whether a key that the schema lacks changes the result: it does for a query that reads every column.</summary>
    public bool NeedsEveryKey =>
        Origin == SchemaOrigin.Inferring || (Origin == SchemaOrigin.Guessed && Columns!.Count == Schema.Columns.Count);

    public static ReadPlan For(TableSchema? schema, IReadOnlySet<int>? columns)
    {
        if (schema is not null)
        {
            return new ReadPlan(SchemaOrigin.Declared, schema, null, columns);
        }

        var shape = new Shape();
        shape.Add(ValueKinds.Object);
        return new ReadPlan(SchemaOrigin.Inferring, new TableSchema("", []), shape, columns);
    }

    /// <summary>The plan for a shape that has seen more.</summary>
    public ReadPlan Widen(Shape wider)
    {
        if (Origin == SchemaOrigin.Inferring)
        {
            return this with { Shape = wider, Schema = new TableSchema("", wider.ToFields()) };
        }

        bool holds = !(NeedsEveryKey && wider.Members.Count != Shape!.Members.Count)
            && Columns!.All(index => Find(wider, Schema[index]) is { } found && Find(Shape!, Schema[index])!.HasSameColumnsAs(found));
        return holds ? this with { Shape = wider } : throw new WrongGuessException();
    }

    /// <summary>The warnings on inferred columns: for all while inferring, otherwise for those that are read.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Shape is null)
        {
            return [];
        }

        return Schema.Columns.Where(Matters).SelectMany(column => ColumnWarnings.OnMixedKinds(column.Path, Find(Shape, column)!))
            .Concat(ColumnWarnings.OnLookalikes(Schema, Matters));

        bool Matters(ColumnInfo column) => Origin == SchemaOrigin.Inferring || Columns?.Contains(column.Index) != false;
    }

    // Null when an object on the way has turned into text.
    private static Shape? Find(Shape root, ColumnInfo column) =>
        (column.Parent is null ? root : Find(root, column.Parent)) is { Type: ColumnType.Object } parent
            ? parent.Members[column.Field.Name]
            : null;
}
