using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Modeling;

/// <summary>Lays records out as columns, depth first: an object takes one column and those of its properties, all else takes one.</summary>
internal sealed class ViewBuilder(TypeRegistry types, ProjectSchemas project)
{
    // Definitions that each hold several of the next multiply, so a record that would take more columns than this stays JSON.
    private const int MaxColumns = 1000;
    private const int MaxDepth = 32;

    private readonly Dictionary<string, (ViewModel View, int Width, int Total)> _views = [];
    private int _depth;

    public ViewModel? Find(TypeModel type) => _views.TryGetValue(type.Reference, out var layout) ? layout.View : null;

    public void Add(TypeModel type) => Layout(type);

    // No column type holds all the digits of a decimal.
    private static bool IsScalar(ValueModel value) =>
        value.Kind is not (ValueKind.Record or ValueKind.List or ValueKind.Map or ValueKind.Json or ValueKind.Payload or ValueKind.Decimal);

    private static bool HaveOneType(ValueModel? left, ValueModel? right) =>
        left is null || right is null
            ? left == right
            : left.Kind == right.Kind && left.Name == right.Name && left.Element?.AllowsNull == right.Element?.AllowsNull
                && HaveOneType(left.Element, right.Element);

    private (ViewModel View, int Width, int Total) Layout(TypeModel type)
    {
        if (_views.TryGetValue(type.Reference, out var known))
        {
            return known;
        }

        _depth++;
        List<ColumnModel> columns = [];
        int width = 0, total = 0;
        foreach (var property in type is UnionModel union ? Merge(union) : ((RecordModel)type).Properties)
        {
            var value = property.Value is { Kind: ValueKind.List, Element: { } element } ? element : property.Value;
            var nested = NestedLayout(property, value);
            columns.Add(new(property, width) { IsJson = nested is null && !IsScalar(value), View = nested?.View.Type.CompanionName });
            width += 1 + (property.Value.Kind == ValueKind.Record ? nested?.Width ?? 0 : 0);
            total += 1 + (nested?.Total ?? 0);
        }

        _depth--;
        var cases = (type as UnionModel)?.Cases.Select(@case => CaseOf(@case, (RecordModel)types[@case.Record], columns));
        return _views[type.Reference] = (new(type, [.. columns], [.. cases ?? []]), width, total);
    }

    private (ViewModel View, int Width, int Total)? NestedLayout(PropertyModel property, ValueModel value)
    {
        // A list's table has a row for each item, and no way to say that a whole row is null.
        bool isNullableItem = property.Value.Kind == ValueKind.List && value.AllowsNull;
        bool canNest = value.Kind == ValueKind.Record && !property.IsRecursive && !isNullableItem && _depth <= MaxDepth;
        return canNest && types[value.Name] is RecordModel record && Layout(record) is { Total: <= MaxColumns } layout ? layout : null;
    }

    /// <summary>The properties of all cases. One that cases give different types is JSON.</summary>
    private IEnumerable<PropertyModel> Merge(UnionModel union)
    {
        var requests = union.Cases.SelectMany(@case => types.NameRequests[@case.Record])
            .GroupBy(request => request.Json, (_, same) => same.FirstOrDefault(request => request.Pin is not null) ?? same.First());
        var names = new MemberNames(union, [.. requests], project);
        return union.Cases.SelectMany(@case => ((RecordModel)types[@case.Record]).Properties)
            .GroupBy(property => property.Key, (key, group) =>
        {
            var all = group.ToList();
            bool agree = all.TrueForAll(property => HaveOneType(property.Value, all[0].Value));
            bool isTag = key == union.Key && all.TrueForAll(property => property.Value.Kind is ValueKind.String or ValueKind.Enum);
            var value = (agree ? all[0].Value : new(isTag ? ValueKind.String : ValueKind.Json)) with
            {
                AllowsNull = (agree || isTag) && all.Exists(property => property.Value.AllowsNull),
                MayBeQuoted = all.Exists(property => property.Value.MayBeQuoted),
            };
            return all[0] with
            {
                Name = names[key],
                Value = value,

                // To a case that does not name it, a key may hold anything.
                IsOfSomeCases = all.Exists(property => property.IsOfSomeCases) || (value.Kind != ValueKind.Json && union.Cases.Any(@case =>
                    types[@case.Record] is RecordModel { Additional: not null } open
                    && open.Properties.All(property => property.Key != key))),
                IsRequired = all.Count == union.Cases.Count && all.TrueForAll(property => property.IsRequired),
                IsRecursive = all.Exists(property => property.IsRecursive),
            };
        });
    }

    // A tag that is an enum in this case and a string in another lies in a column of text, which reads as JSON too.
    private static CaseView CaseOf(CaseModel @case, RecordModel record, List<ColumnModel> columns) => new(
        @case,
        [
            .. from property in record.Properties
               let column = columns.Find(column => column.Property.Key == property.Key)
               select column with { Property = property, IsJson = column.IsJson || column.Property.Value.Kind != property.Value.Kind },
        ]);
}
