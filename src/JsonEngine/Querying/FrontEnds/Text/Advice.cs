using JsonEngine.Json;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>The part of a message that says what to write instead.</summary>
internal static class Advice
{
    private static readonly OrderedDictionary<string, string> Usages = new()
    {
        ["number"] = "number takes one value",
        ["text"] = "text takes one value",
        ["time"] = "time takes one value; for a format of your own, pass --time-format",
        ["coalesce"] = "coalesce takes values, as in coalesce(a, b, 0)",
        ["if"] = "if takes a condition and two values, as in if(ok, 1, 0)",
        ["lower"] = "lower takes one text",
        ["upper"] = "upper takes one text",
        ["extract"] = @"extract takes a text and a regular expression, as in extract(error, 'HTTP (\d+)')",
        ["length"] = "length takes one text or array",
        ["abs"] = "abs takes one number",
        ["round"] = "round takes a number and up to 15 decimals, as in round(cost, 2)",
        ["now"] = "now takes nothing; write now() - 1h",
        ["bucket"] = "bucket takes a time and a width, as in bucket(ts, 1h); for days and months of the calendar there is date_trunc",
        ["date_trunc"] = "date_trunc takes a unit and a time, as in date_trunc('day', ts); the zone is set by --timezone",
    };

    // What other tools call these.
    private static readonly (string Names, string Instead)[] Equivalents =
    [
        ("int integer float double tonumber to_number toint tofloat parse_int", "number(x)"),
        ("str string tostring to_string to_json tojson", "text(x)"),
        ("timestamp datetime to_timestamp from_unixtime todate strptime parse_time", "time(x)"),
        ("date day week month year hour to_date strftime date_part time_bucket", "date_trunc('day', ts) or bucket(ts, 1h)"),
        ("ifnull nvl isnull", "coalesce(a, b)"),
        ("iif iff case nullif", "if(condition, a, b)"),
        ("regexp_extract regex capture substr substring split split_part left right trim", "extract(x, 'regex')"),
        ("match test regexp regexp_like regexp_matches", "x matches 'regex'"),
        ("json parse_json fromjson from_json json_extract json_value", "--parse-json COLUMN, and then COLUMN.key"),
        ("unnest explode flatten", "--unnest ARRAY"),
        ("len size strlen array_length", "length(x)"),
        ("median", "p50(x)"),
        ("quantile percentile", "p95(x), or any other pNN"),
        ("mean average", "avg(x)"),
        ("max_by argmax", "arg_max(x, key)"),
        ("min_by argmin", "arg_min(x, key)"),
        ("distinct uniq dcount", "count_distinct(x)"),
    ];

    public static string Describe(Expr value) => $"{value} is " + value.Type switch
    {
        ColumnType.Boolean => "true or false",
        ColumnType.Integer or ColumnType.Number => "a number",
        ColumnType.Time => "a time",
        ColumnType.Object => "an object",
        ColumnType.List => "an array",
        _ => "text",
    };

    /// <summary>Empty, or starts with a semicolon.</summary>
    public static string ToFit(Expr value, Func<ColumnType, bool> fits) => value.Type switch
    {
        ColumnType.List => $"; take {value}[0], length({value}) or text({value}), or its elements as rows with --unnest {value}",
        ColumnType.Object => $"; name one of its fields, or take its JSON with text({value})",
        _ when value.Type.IsText() && fits(ColumnType.List) && !fits(ColumnType.Text) => $"; if it holds JSON, add --parse-json {value}",
        _ when fits(ColumnType.Integer) => $"; convert it with number({value})",
        _ when fits(ColumnType.Text) => $"; convert it with text({value})",
        _ when fits(ColumnType.Boolean) => $"; compare it with a value, or write {value} is not null",
        _ => "",
    };

    /// <inheritdoc cref="ToFit"/>
    public static string ToCompare(Expr left, Expr right) => (left is Literal ? (right, left) : (left, right)) switch
    {
        ({ Type: ColumnType.List } list, _) => $"; write {list} contains x, take {list}[0], or use --unnest {list}",
        (var text, Literal { Type: ColumnType.Boolean } flag) when text.Type.IsText() => $"; write lower({text}) = '{flag}'",
        (var value, Literal { Value: string }) when value.Type != ColumnType.Object => $"; leave out the quotes, or write text({value})",
        (var value, { Type: ColumnType.Text or ColumnType.Json } text) when value.Type.IsNumeric() => $"; convert it with number({text})",
        var (value, other) => ToFit(value, type => type == other.Type || (type.IsNumeric() && other.Type.IsNumeric())),
    };

    public static string OnCall(CallSyntax call) =>
        Usages.TryGetValue(call.Name, out string? usage)
            ? call.Filter is null ? usage : $"'where' follows a metric, as in {call.Name}(avg(x) where ok)"
            : $"Unknown function '{call.Name}'; "
                + (Array.Find(Equivalents, other => other.Names.Split(' ').Contains(call.Name)).Instead is { } instead ? $"use {instead}"
                    : Spelling.Nearest(call.Name, [.. Usages.Keys, .. MetricBinder.Names]) is { } nearest ? $"did you mean {nearest}?"
                    : $"there are {string.Join(", ", Usages.Keys)}, and the metrics {string.Join(", ", MetricBinder.Names)}, " +
                        "p50 (or any pNN) and approx_pNN");
}
