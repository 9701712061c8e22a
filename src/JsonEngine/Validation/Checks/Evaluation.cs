using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

/// <summary>
/// Checks a document against a compiled schema. The first pass only wants a verdict: it stops at the first fault and
/// allocates nothing. Only an invalid document gets a second pass, which describes its faults. Each thread reuses one instance.
/// </summary>
/// <remarks>Every check has the form <c>holds || (IsReporting &amp;&amp; Report(...))</c>, and <c>Report</c> returns false.</remarks>
internal sealed partial class Evaluation
{
    public const int MaxErrors = 100;

    private const int RetainedVerdicts = 1024;

    [ThreadStatic]
    private static Evaluation? _current;

    private readonly JsonTape _tape = new();

    // Without these, a recursive schema with alternatives takes time exponential in the depth of the document.
    private readonly Dictionary<(SchemaNode, int), bool> _verdicts = [];

    // Null when only the verdict is wanted.
    private List<ValidationError>? _errors;

    private bool IsReporting => _errors is { Count: < MaxErrors };

    public static bool IsValid(SchemaNode schema, ReadOnlySpan<byte> json) =>
        (_current ??= new()).Run(schema, json, explain: false) is null;

    public static IReadOnlyList<ValidationError> Validate(SchemaNode schema, ReadOnlySpan<byte> json) =>
        (_current ??= new()).Run(schema, json, explain: true) ?? Array.Empty<ValidationError>();

    private static ValidationError NotJson(ReadOnlySpan<byte> json, JsonFault fault)
    {
        (int line, int column) = TextPosition.Of(json, fault.Offset);
        return new ValidationError(
            "", "json", $"The text is not valid JSON at {(line > 1 ? $"line {line}, " : "")}column {column}: {fault.Cause}.");
    }

    // Returns null for a valid document.
    private IReadOnlyList<ValidationError>? Run(SchemaNode schema, ReadOnlySpan<byte> json, bool explain)
    {
        try
        {
            if (_tape.Load(json) is { } fault)
            {
                return new[] { NotJson(json, fault) };
            }

            if (Check(schema, _tape.Root))
            {
                return null;
            }

            if (!explain)
            {
                return Array.Empty<ValidationError>();
            }

            _errors = [];
            Check(schema, _tape.Root);
            return _errors;
        }
        catch (UndecidedException undecided)
        {
            return new[] { undecided.Error };
        }
        finally
        {
            Reset();
        }
    }

    private void Reset()
    {
        _errors = null;
        _tape.Trim();
        int verdicts = _verdicts.Count;
        _verdicts.Clear();
        if (verdicts > RetainedVerdicts)
        {
            _current = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Check(SchemaNode schema, TapeValue value) =>
        value.Is(schema.Unconstrained) || (schema.IsRecursive ? CheckOnce(schema, value) : CheckKeywords(schema, value));

    private bool CheckOnce(SchemaNode schema, TapeValue value)
    {
        if (!_verdicts.TryGetValue((schema, value.Index), out bool isValid) || (!isValid && IsReporting))
        {
            _verdicts[(schema, value.Index)] = isValid = CheckKeywords(schema, value);
        }

        return isValid;
    }

    private bool CheckKeywords(SchemaNode schema, TapeValue value)
    {
        JsonKinds kind = value.Kind;
        if ((kind & schema.Allowed) == 0)
        {
            return IsReporting && ReportType(schema.Allowed, value);
        }

        bool isValid = kind switch
        {
            JsonKinds.Integer or JsonKinds.Fraction => schema.Numbers is not { } numbers || CheckNumber(numbers, value),
            JsonKinds.String => schema.Strings is not { } strings || CheckString(strings, value),
            JsonKinds.Array => schema.Arrays is not { } arrays || CheckArray(arrays, value),
            JsonKinds.Object => schema.Objects is not { } objects || CheckObject(objects, value),
            _ => true,
        };
        if (schema.Const is not null || schema.Enum is not null)
        {
            isValid &= CheckAllowedValues(schema, value);
        }

        return schema.Composition is { } composition && (isValid || IsReporting)
            ? CheckComposition(composition, value) && isValid && CheckUnevaluated(schema, value)
            : isValid;
    }

    private bool CheckAllowedValues(SchemaNode schema, TapeValue value)
    {
        bool isConstant = schema.Const is not { } constant || constant.Contains(value)
            || (IsReporting
                && Report(ValidationErrors.Const(JsonPointers.Of(value), JsonExcerpt.Of(value), JsonExcerpt.Of(constant.Source))));
        bool isListed = schema.Enum is not { } listed || listed.Contains(value)
            || (IsReporting
                && Report(ValidationErrors.Enum(JsonPointers.Of(value), JsonExcerpt.Of(value), JsonExcerpt.List(listed.Source.Items))));
        return isConstant && isListed;
    }

    /// <summary>The verdict of a schema whose failure is not in itself a fault.</summary>
    private bool Matches(SchemaNode schema, TapeValue value)
    {
        List<ValidationError>? errors = _errors;
        _errors = null;
        bool matches = Check(schema, value);
        _errors = errors;
        return matches;
    }

    private bool ReportType(JsonKinds allowed, TapeValue value) => allowed == JsonKinds.None
        ? Report(value, "false", "No value is allowed here.")
        : Report(ValidationErrors.Type(JsonPointers.Of(value), TypeNames.Describe(allowed), TypeNames.Describe(value)));

    private bool Report(TapeValue value, string keyword, string message) =>
        Report(new ValidationError(JsonPointers.Of(value), keyword, message));

    private bool Report(ValidationError error)
    {
        _errors!.Add(error);
        return false;
    }

    /// <summary>Ends validation as a failure, which no enclosing <c>not</c> can turn into a success.</summary>
    private sealed class UndecidedException(ValidationError error) : Exception(error.Message)
    {
        public ValidationError Error => error;
    }
}
