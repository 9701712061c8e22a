using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public abstract partial record Pet : IJsonRecord<Pet>
// {
//     static Pet Read(ref EventReader reader) =>
//         reader.FindTag("kind", "cat", "dog") switch { 0 => reader.Read<Cat>(), 1 => reader.Read<Dog>(), ... };
// }
internal static class UnionEmitter
{
    public static void Emit(CodeWriter code, UnionModel union, EventModel? @event)
    {
        code.Summary(union.Description);
        code.Line($"/// <remarks>One of {string.Join(", ", union.Cases.Select(@case => $"<see cref=\"{@case.Record}\"/>"))}.</remarks>");
        code.Line(ContextEmitter.ConverterAttribute(union));
        using (code.Block($"public abstract partial record {union.Name} : {EventEmitter.Interface(union, @event)}"))
        {
            EventEmitter.Emit(code, union, @event);
            code.Member("internal abstract bool IsProvenValid();");
            code.Member("internal abstract void WriteTo(Runtime::EventWriter writer);");
            code.Gap();
            EmitReader(code, union);
        }
    }

    private static void EmitReader(CodeWriter code, UnionModel union)
    {
        string key = Literals.Of(union.Key), tags = string.Join(", ", union.Tags.Select(Literals.Of));
        string Read(IEnumerable<CaseModel> candidates, string otherwise) => candidates.ToList() switch
        {
            [] => $"throw {otherwise}",
            [var only] => $"reader.Read<{only.Record}>()",
            var several => $"reader.ReadFirst<{union.Self}>("
                + $"{string.Join(", ", several.Select(@case => ReaderEmitter.Lambda(new(ValueKind.Record) { Name = @case.Record })))})",
        };

        using (code.Block($"{ReaderEmitter.Signature(union)} => reader.FindTag({key}, {tags}) switch", close: "};"))
        {
            int position = 0;
            foreach (var @case in union.Cases.Where(@case => @case.Tags.Count > 0))
            {
                code.Line(
                    $"{string.Join(" or ", @case.Tags.Select(_ => Literals.Of(position++)))} => {Read(union.CandidatesFor(@case), "")},");
            }

            code.Line($"Runtime::EventReader.NoTag => {Read(union.Cases.Where(@case => @case.MayLackTag), $"reader.Missing({key})")},");
            code.Line($"_ => {Read(union.Cases.Where(@case => @case.TakesAnyTag), $"reader.UnknownTag({key}, {tags})")},");
        }
    }
}
