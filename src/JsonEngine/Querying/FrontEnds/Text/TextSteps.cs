using JsonEngine.Input;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>The steps of a text query. Each checks at once what it can without the columns.</summary>
internal static class TextSteps
{
    private static readonly string[] UsualTimeNames = ["timestamp", "@timestamp", "ts", "time", "started_at", "created_at", "date"];

    public static TextStep Filter(string condition)
    {
        var syntax = Parser.Parse(condition);
        return new((scope, context) => Where(scope, context, syntax), condition);
    }

    /// <summary>Compares the column that tells a row's time with a time, or with a duration back from now.</summary>
    public static TextStep TimeLimit(string comparison, string limit)
    {
        var place = new Place(limit, 0);
        Syntax time = Durations.TryParse(limit, out var ago)
            ? new OperatorSyntax(place, "-", new CallSyntax(place, "now", []), new DurationSyntax(place, ago))
            : new CallSyntax(place, "time", [new LiteralSyntax(place, Literal.Of(limit))]);
        return new(Apply, UsualTimeNames);

        Scope Apply(Scope scope, QueryContext context)
        {
            string name = Array.Find(UsualTimeNames, usual => scope.Find(usual)?.Type is not (null or ColumnType.Object or ColumnType.List))
                ?? (scope.Named.Where(column => column.Type == ColumnType.Time).ToList() is [var only] ? only.Path
                    : !scope.Named.Any() ? UsualTimeNames[0]
                    : throw new QueryException(
                        "It is not clear which column tells a row's time. Name it in a condition: --where \"COLUMN > now() - 24h\"."));
            return Where(scope, context, new OperatorSyntax(place, comparison, new NameSyntax(place, name, IsQuoted: true), time));
        }
    }

    public static TextStep Select(string[] columns)
    {
        ArgumentOutOfRangeException.ThrowIfZero(Naming.Unique(columns.Select(Naming.Unquoted)).Length, nameof(columns));
        return new(Apply, columns) { ChoosesColumns = true };

        Scope Apply(Scope scope, QueryContext context)
        {
            var (values, names) = Named(scope, context, columns, (binder, syntax) => binder.Bind(syntax));
            if (context.KeptText == KeptText.Record && scope.Line is { } line)
            {
                values = Array.ConvertAll(values, value => AsWritten(value, new ColumnRef(line)) ?? value);
            }

            return Scope.Of(new ProjectNode(scope.Plan, values, Naming.Unique(names)));
        }
    }

    public static TextStep GroupBy(string[] keys, Dictionary<string, string> metrics)
    {
        string[] metricNames = [.. metrics.Keys];
        ArgumentOutOfRangeException.ThrowIfZero(Naming.Unique([.. keys.Select(Naming.Unquoted), .. metricNames]).Length, nameof(metrics));
        Syntax[] figures = [.. metrics.Values.Select(Parser.Parse)];
        return new(Apply, [.. keys, .. metrics.Values]) { ChoosesColumns = true };

        Scope Apply(Scope scope, QueryContext context)
        {
            var (values, names) = Named(scope, context, keys, (binder, syntax) => binder.Key(syntax));
            return Scope.Of(MetricBinder.Plan(scope, context, values, figures, Naming.Unique([.. names, .. metricNames])));
        }
    }

    public static TextStep Unnest(string array) => new((scope, context) => Unnest(scope, context, array), array) { ChoosesColumns = true };

    public static TextStep ParseJson(string column) => new(new JsonReading(column).Apply, column) { ReadsRows = true };

    /// <summary>Unnests in order, and reads each JSON text as late as can be: before an array that lies within it, or else last.</summary>
    public static TextStep Open(string[] arrays, string[] jsonColumns)
    {
        JsonReading[] readings = [.. jsonColumns.Select(column => new JsonReading(column))];
        return new(Apply, [.. arrays, .. jsonColumns]) { ChoosesColumns = arrays.Length > 0, ReadsRows = readings.Length > 0 };

        Scope Apply(Scope scope, QueryContext context)
        {
            var pending = new Queue<JsonReading>(readings);
            foreach (string array in arrays)
            {
                while (pending.Count > 0 && !IsArray(scope, context, array))
                {
                    scope = pending.Dequeue().Apply(scope, context);
                }

                scope = Unnest(scope, context, array);
            }

            return pending.Aggregate(scope, (rows, reading) => reading.Apply(rows, context));
        }
    }

    public static TextStep Sort(string key, bool descending, bool isFurther) => new(
        (scope, context) =>
        {
            var order = new SortKey(context.Ordered(new Binder(scope, context).Scalar(Naming.Parse(scope, key))), descending);
            return scope.Then(!isFurther ? new SortNode(scope.Plan, [order])
                : scope.Plan is SortNode sort ? sort.ThenBy(order)
                : throw new QueryException("ThenBy must follow OrderBy."));
        },
        key);

    public static TextStep Slice(long skip, long? take) => new((scope, _) => scope.Then(SliceNode.Over(scope.Plan, skip, take)));

    private static Scope Where(Scope scope, QueryContext context, Syntax condition) =>
        scope.Then(FilterNode.Over(scope.Plan, new Binder(scope, context).Condition(condition)));

    private static Scope Unnest(Scope scope, QueryContext context, string array)
    {
        var binder = new Binder(scope, context);
        var syntax = Naming.Parse(scope, array);
        return binder.IsEmptyInput
            ? scope.Then(FilterNode.Over(scope.Plan, Literal.Of(false)))
            : DottedKeys.Merge(scope.Unnest(binder.Typed(syntax, "an array", type => type == ColumnType.List)), context);
    }

    private static bool IsArray(Scope scope, QueryContext context, string array)
    {
        try
        {
            return new Binder(scope, context).Bind(Naming.Parse(scope, array)).Type == ColumnType.List;
        }
        catch (QueryException)
        {
            return false;
        }
    }

    private static (Expr[] Values, string[] Names) Named(Scope scope, QueryContext context, string[] texts, Func<Binder, Syntax, Expr> bind)
    {
        var binder = new Binder(scope, context);
        var (values, names) = (new Expr[texts.Length], new string[texts.Length]);
        foreach (var (index, text) in texts.Index())
        {
            var (syntax, alias) = Naming.Read(scope, text);

            // A metric is named with =, and so people try it on keys.
            if (alias is null && syntax is OperatorSyntax { Name: "=", Operands: [NameSyntax name, var value] } equals
                && (value is not (LiteralSyntax or NameSyntax) || (value is NameSyntax && !binder.Knows(name))))
            {
                string advice = $"To give it a name, write: {text[(equals.Place.Start + 1)..].Trim()} as {name.Path}";
                context.Warn(binder.Knows(name)
                    ? $"{text} is a comparison, which is true or false. {advice}"
                    : throw name.Place.Error($"Unknown column '{name.Path}' in a comparison. {advice}"));
            }

            (values[index], names[index]) = (bind(binder, syntax), alias ?? Naming.Unquoted(text));
        }

        return (values, names);
    }

    /// <summary>A column or an element as its JSON stands in the record. Null for a computed value.</summary>
    private static Expr? AsWritten(Expr value, Expr record) => value switch
    {
        ColumnRef { Column.Path: "" } or JsonOf { Column: null } => record,
        ColumnRef reference => new JsonPart(record, reference.Column.Path) { IsVerbatim = true },
        JsonOf { Column: { } column } => AsWritten(new ColumnRef(column), record),
        Element element =>
            AsWritten(element.Value, new JsonPart(AsWritten(element.List, record)!, null, element.Index) { IsVerbatim = true }),
        _ => null,
    };
}
