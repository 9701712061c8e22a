using System.Text;
using JsonEngine.Validation;

namespace JsonEngine.Analyzers;

/// <summary>Whether a rule holds: null when that is only known at run time. One that fails says where and why.</summary>
internal sealed record Judgement(bool? Holds, IOperation? Place = null, string Problem = "")
{
    public static Judgement True { get; } = new(true);

    public static Judgement Unknown { get; } = new(Holds: null);

    public static Judgement All(IEnumerable<Judgement> parts) =>
        parts.OrderBy(part => part.Holds switch { false => 0, null => 1, _ => 2 }).FirstOrDefault() ?? True;
}

/// <summary>What is known of the properties of a record that an expression makes, for the rules that span them.</summary>
internal sealed class RecordFacts
{
    private readonly IOperation _record;
    private readonly Dictionary<string, IPropertySymbol> _properties;
    private readonly Dictionary<string, IOperation> _assigned = [];
    private readonly bool _isComplete;

    public RecordFacts(IOperation record)
    {
        _record = record;
        _properties = record.Type!.GetMembers().OfType<IPropertySymbol>().Where(property => property.JsonName() is not null)
            .GroupBy(property => property.JsonName()!).ToDictionary(same => same.Key, same => same.First());
        IOperation source = record;
        for (int step = 0; step < 8 && source is IObjectCreationOperation or IWithOperation; step++)
        {
            foreach ((IPropertySymbol property, IOperation value) in source.AssignedProperties())
            {
                _assigned.TryAdd(property.Name, value);
            }

            _isComplete = source is IObjectCreationOperation { Arguments: [] };
            source = (source as IWithOperation)?.Operand.Resolve() ?? Templates.RootOf(source);
        }
    }

    public Judgement Judge(SchemaNode schema) => (schema.Allowed & JsonKinds.Object) == 0 ? Fails("No value is allowed here.")
        : schema.Const is not null || schema.Enum is not null ? Judgement.Unknown
        : Judgement.All([.. schema.Objects is { } rules ? Judge(rules) : [], .. schema.Composition is { } parts ? Judge(parts) : []]);

    private Judgement Fails(string problem) => new(false, _record, problem);

    private IEnumerable<Judgement> Judge(ObjectRules rules) =>
    [
        .. rules.Keys.Take(rules.Required.Length).Select(key => Requires(key, ValidationErrors.Required("", key).Message)),
        .. rules.Keys.Select((key, index) => rules.Properties[index] is { } schema ? Judge(key, schema) : Judgement.True),
        .. rules.Dependencies.Select(Judge),
        rules is { Additional: null, PropertyNames: null, PatternProperties: [], References: [], Count.IsOpen: true }
            ? Judgement.True
            : Judgement.Unknown,
    ];

    private Judgement Judge(Dependency dependency)
    {
        string trigger = Encoding.UTF8.GetString(dependency.Trigger);
        IEnumerable<Judgement> needs = dependency.Required.Select(name => Encoding.UTF8.GetString(name))
            .Select(key => Requires(key, $"The property {JsonExcerpt.Quote(key)} is required with {JsonExcerpt.Quote(trigger)}."));
        return When(
            Has(trigger), Judgement.All([.. needs, dependency.Schema is { } schema ? Judge(schema) : Judgement.True]), Judgement.True);
    }

    private IEnumerable<Judgement> Judge(Composition parts)
    {
        Judgement Either(SchemaNode? schema) => schema is null ? Judgement.True : Judge(schema);

        return
        [
            .. parts.AllOf.Select(Judge),
            Choose(parts.AnyOf, isExclusive: false),
            Choose(parts.OneOf, isExclusive: true),
            When(parts.Not is { } forbidden ? Judge(forbidden).Holds : false, Fails("The value matches a schema that it must not match."),
                Judgement.True),
            parts.If is { } condition ? When(Judge(condition).Holds, Either(parts.Then), Either(parts.Else)) : Judgement.True,
            parts.UnevaluatedProperties is null ? Judgement.True : Judgement.Unknown,
        ];
    }

    private static Judgement When(bool? condition, Judgement then, Judgement otherwise) => condition switch
    {
        true => then,
        false => otherwise,
        null => then.Holds == otherwise.Holds ? then : Judgement.Unknown,
    };

    private Judgement Choose(SchemaNode[] branches, bool isExclusive)
    {
        List<Judgement> all = [.. branches.Select(Judge)];
        int sure = all.Count(branch => branch.Holds == true), unsure = all.Count(branch => branch.Holds is null);
        return branches.Length == 0 ? Judgement.True
            : sure + unsure == 0 ? Fails($"The value matches none of the {all.Count} alternatives. {all[0].Problem}")
            : isExclusive && sure > 1 ? Fails("The value matches more than one of the alternatives, but must match exactly one.")
            : sure > 0 && (!isExclusive || unsure == 0) ? Judgement.True
            : Judgement.Unknown;
    }

    private Judgement Requires(string key, string problem) => When(Has(key), Judgement.True, Fails(problem));

    private Judgement Judge(string key, SchemaNode schema)
    {
        if (Has(key) == false || schema.Unconstrained == JsonKinds.Any)
        {
            return Judgement.True;
        }

        if (!_properties.TryGetValue(key, out IPropertySymbol? property) || Has(key) is null)
        {
            return Judgement.Unknown;
        }

        IOperation? value = ValueOf(property);
        if (value?.Resolve() is (IObjectCreationOperation or IWithOperation) and var nested && nested.Type!.IsGeneratedRecord())
        {
            return new RecordFacts(nested).Judge(schema) is var inner && nested == value.Unwrap() ? inner : inner with { Place = value };
        }

        string? json = value is null ? (_isComplete ? property.StartingJson() : null)
            : ConstantJson.Of(property, value) is { IsWhole: true } constant ? constant.Text
            : null;
        IReadOnlyList<ValidationError>? errors = json is null ? null : Evaluation.Validate(schema, Encoding.UTF8.GetBytes(json));
        return schema.Allowed == JsonKinds.None
            ? new(false, value ?? _record, $"The property {JsonExcerpt.Quote(key)} is not allowed here.")
            : errors is null || errors.Any(Evaluation.IsUndecided) ? Judgement.Unknown
            : errors is [var error, ..] ? new(false, value ?? _record, $"/{key}{error.Pointer}: {error.Message}")
            : Judgement.True;
    }

    private IOperation? ValueOf(IPropertySymbol property) => _assigned.TryGetValue(property.Name, out IOperation? value) ? value : null;

    /// <summary>Whether the key will be written.</summary>
    private bool? Has(string key)
    {
        bool? isAdditional = _isComplete && !_assigned.ContainsKey("AdditionalProperties") ? false : null;
        if (!_properties.TryGetValue(key, out IPropertySymbol? property))
        {
            return isAdditional;
        }

        if (property.IsRequired || property.NullableAnnotation == NullableAnnotation.NotAnnotated)
        {
            return true;
        }

        if (ValueOf(property) is not { } value)
        {
            return !_isComplete ? null : property.StartingJson() is not null ? true : isAdditional;
        }

        IOperation known = value.Resolve();
        bool isSurelySet = known.ConstantValue.Value is not null || known.Type is { IsValueType: true, Name: not nameof(Nullable) }
            || known is IObjectCreationOperation or IWithOperation or ICollectionExpressionOperation or IInterpolatedStringOperation
            || (!ConstantJson.IsNull(value)
                && value.SemanticModel!.GetTypeInfo(value.Syntax).Nullability.FlowState == NullableFlowState.NotNull);
        return isSurelySet ? true : ConstantJson.IsNull(value) ? isAdditional : null;
    }
}
