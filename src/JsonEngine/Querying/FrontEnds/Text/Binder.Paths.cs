using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

// Names, and the elements and members that follow them.
internal partial class Binder
{
    public virtual bool Knows(NameSyntax name) => IsEmptyInput || Find(name.Path, scope.Find) is not null;

    private Expr Column(NameSyntax name)
    {
        if (Find(name.Path, scope.Find) is { } found)
        {
            return found;
        }

        // An empty log has no columns to check a name against, and a query of it should give an empty answer.
        UnknownNames?.Add(name.Path);
        return IsEmptyInput || UnknownNames is not null ? Missing : throw name.Place.Error(ColumnLookup.Unknown(scope.Named, name.Path));
    }

    /// <summary>A column, or what lies within one that has no columns of its own: any JSON, or one that is always null.</summary>
    private static Expr? Find(string path, Func<string, ColumnInfo?> find)
    {
        if (find(path) is { } column)
        {
            return new ColumnRef(column);
        }

        for (int dot = path.LastIndexOf('.'); dot > 0; dot = path.LastIndexOf('.', dot - 1))
        {
            if (find(path[..dot]) is { } outer)
            {
                return outer.Field.IsAlwaysMissing ? new ColumnRef(outer)
                    : outer.Type == ColumnType.Json ? new JsonPart(new ColumnRef(outer), path[(dot + 1)..])
                    : null;
            }
        }

        return null;
    }

    private Expr Part(PartSyntax part)
    {
        var whole = Bind(part.Whole);
        return IsAlwaysMissing(whole) ? Missing
            : whole.Type.IsText() ? InJson(whole, part)
            : whole.Type == ColumnType.List ? Element.Within(whole, scope.Schema, (list, _) => ElementOf((ColumnRef)list, part))
            : throw part.Place.Error($"Only an array has elements, but {Advice.Describe(whole)}");
    }

    // A column that is an array in some rows only is text, and so is an array within a string.
    private static JsonPart InJson(Expr json, PartSyntax part) =>
        new JsonPart(json, null, part.Index) is var element && part.Path is null ? element : new JsonPart(element, part.Path);

    private Element ElementOf(ColumnRef list, PartSyntax part)
    {
        var elements = list.Column.Elements!;
        var value = (elements.IsSingleValue, part.Path) switch
        {
            (true, null) => new ColumnRef(elements[0]),
            (true, _) when elements[0].Field.IsAlwaysMissing => new ColumnRef(elements[0]),
            (true, var path) when elements[0].Type.IsText() => new JsonPart(new ColumnRef(elements[0]), path),
            (true, _) => throw part.Place.Error($"The elements of {list} are no objects, so they have no '{part.Path}'"),
            (_, null) => new JsonOf(elements, null),
            (_, var path) => Find(path, name => ColumnLookup.Find(elements, name))
                ?? throw part.Place.Error($"In the elements of {list}: {ColumnLookup.Unknown(elements, path)}"),
        };
        if (value is ColumnRef { Column: var found })
        {
            var twins = elements.Columns
                .Where(column => column.Path == found.Path && column.Type is not (ColumnType.Object or ColumnType.List));
            value = found.Type == ColumnType.Object ? new JsonOf(elements, found)
                : found.Type == ColumnType.List ? value
                : DottedKeys.ValueOf(elements, twins, context);
        }

        return new Element(list, part.Index, value);
    }
}
