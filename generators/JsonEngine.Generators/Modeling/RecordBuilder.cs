using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Works out the properties of one record.</summary>
internal sealed class RecordBuilder(ValueBuilder values, TypeRegistry types, ProjectSchemas project, FlatSchema flat, SchemaFile file)
{
    public static NameRequest NameRequestOf(ObjectMember member) => new(
        member.Key,
        CSharpNames.Pascal(member.Key),
        member.Declarations is [var first, ..] ? first : null,
        member.Declarations.Select(declared => declared["x-member-name"]).FirstOrDefault(pin => pin is not null));

    public RecordModel Fill(RecordModel record, ObjectMembers members)
    {
        var requests = members.Named.Select(NameRequestOf).ToList();
        var names = new MemberNames(record, requests, project);
        types.NameRequests[record.Reference] = requests;
        ReportForbiddenKeys(members);

        var rules = flat.All("x-references").SelectMany(all => all.Children).ToList();
        record = record with
        {
            Properties = [.. members.Named.Select(member => Property(record, member, names[member.Key], names.ClaimLocal(member.Key)))],
            Additional = members.Additional is { } additional ? values.Build(additional, $"{record.Name}Value", file) : null,
            Rules = [.. rules.Select(rule => (rule["from"]!.Text, rule["to"]!.Text))],
        };
        var needed = flat.All("anyOf").Select(choice => OneOfKeys(record, choice)).ToList();
        return record with
        {
            Constraints = ConstraintText.OfRecord(flat),
            AdditionalConstraints = ConstraintText.OfAdditional(flat, record.Additional),
            NeedsOneOf = [.. needed.OfType<EquatableArray<string>>()],
            NeedsValidator = record.NeedsValidator || flat.Alternatives.Count > 0 || needed.Contains(null)
                || !flat.Assertions.All(IsCompiled),
        };
    }

    /// <summary>The properties of an <c>anyOf</c> that says "at least one of these"; null when it says anything else.</summary>
    private EquatableArray<string>? OneOfKeys(RecordModel record, SchemaValue choice)
    {
        var names = choice.Children.ConvertAll(branch =>
            flat.Of([branch]) is { Assertions: [{ Key: "required", Children: [var key] }] } only && only.Types.HasFlag(JsonKinds.Object)
                ? record.Properties.FirstOrDefault(property => property.Key == key.Text && !property.IsRequired)?.Name
                : null);
        return names.Contains(null) ? null : new EquatableArray<string>([.. names!]);
    }

    private bool IsCompiled(SchemaValue keyword) => keyword.Key switch
    {
        "properties" or "required" or "x-references" or "anyOf" => true,

        // Under allOf, one part's additionalProperties also judges the properties that the other parts name.
        "additionalProperties" => keyword.IsTrue || ObjectMembers.KeysOf(flat).All(key => keyword.Parent!["properties"]?[key] is not null),
        _ => false,
    };

    private void ReportForbiddenKeys(ObjectMembers members)
    {
        foreach (var closed in flat.All("additionalProperties").Where(rest => rest.IsFalse && rest.Parent!["patternProperties"] is null))
        {
            // Branches that each close themselves differently are no fault, so only what applies to every value counts.
            foreach (var member in members.Named.Where(member => closed.Parent!["properties"]?[member.Key] is null))
            {
                if (ObjectMembers.DeclarationsOf(flat, member.Key) is [{ IsFalse: false } declared, ..]
                    && closed.Parent!.Parent?.Key != "allOf")
                {
                    project.Report(declared, Problems.NeverValid,
                        $"No event with {JsonPrinter.Quote(member.Key)} is valid: \"additionalProperties\": false "
                        + $"at {closed.Parent!.Fragment} knows only its own properties. "
                        + "Remove it, or export the class with JsonEngine.NJsonSchema.");
                }
            }
        }
    }

    private PropertyModel Property(RecordModel record, ObjectMember member, string name, string local)
    {
        var (key, own, isRequired) = member;
        string typeName = record.Name + CSharpNames.Pascal(key).TrimStart('_');
        string description = (own.Alternatives is [var first, ..] ? first : own).Annotation("description")?.AsString
            ?? $"The value of \"{key}\".";
        if (!isRequired && Expected(own) is { } expected && values.Build(expected, typeName, file) is { Kind: ValueKind.Record } nested)
        {
            return new(key, name, local, nested) { Description = description, IsOnlyExpected = true };
        }

        var value = own.Annotation("x-type-parameter")?.AsString is { } parameter && record.TypeParameters.Contains(parameter)
            ? CheckBuilder.WithChecks(new(ValueKind.Payload) { Name = parameter }, own)
            : values.Build(own, typeName, file, isOptional: !isRequired);

        // What one branch of a choice gives a key says nothing of a record that is meant as another.
        bool isCommon = isRequired || ObjectMembers.DeclarationsOf(flat, key).Count > 0;
        var start = !isCommon ? null : !value.AllowsNull && own.Values is [var only] ? only : own.Annotation("default");
        string? initializer = start is null ? null : Initializer(start, value);
        return new(key, name, local, value)
        {
            Description = description,
            IsRequired = isRequired,
            IsOfSomeCases = member.IsOfSomeCases && value.Kind is not (ValueKind.Json or ValueKind.Payload),
            Initializer = initializer,
            Constraints = isCommon ? ConstraintText.OfValue(own, value, initializer is null ? null : start) : "{}",
        };
    }

    /// <summary>The record under <c>x-expected</c>. It and its parent must both have a place for keys that they do not name.</summary>
    private FlatSchema? Expected(FlatSchema own) =>
        own.IsFree && own.Annotation("x-expected") is { } schema && flat.Of([schema]) is { Types: JsonKinds.Object } expected
        && ObjectMembers.AdditionalSchema(flat) is { IsFree: true } && ObjectMembers.AdditionalSchema(expected) is { IsFree: true }
        && Discriminator.Find(expected) is null
            ? expected
            : null;

    private string? Initializer(SchemaValue json, ValueModel value)
    {
        switch (value.Kind)
        {
            case ValueKind.Enum or ValueKind.IntegerEnum:
                string? wanted = value.Kind == ValueKind.Enum ? json.AsString : Literals.Of(json, ValueKind.Integer);
                return ((EnumModel)types[value.Name]).Members.Where(member => member.Value == wanted)
                    .Select(member => $"{value.Name}.{member.Name}")
                    .FirstOrDefault();
            case ValueKind.List when json.Kind == JsonKinds.Array:
                var items = json.Children.ConvertAll(item => Initializer(item, value.Element!));
                return items.Contains(null) ? null : $"[{string.Join(", ", items)}]";
            default:
                return Literals.Of(json, value.Kind);
        }
    }
}
