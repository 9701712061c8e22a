using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public abstract partial record Pet : IJsonRecord<Pet>
// {
//     static Pet Read(ref EventReader reader) =>
//         reader.FindCase("kind", "cat", "dog") switch { 0 => reader.Read<Cat>(), _ => reader.Read<Dog>() };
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

            string tags = string.Join(", ", union.Cases.Select(@case => Literals.Of(@case.Tag)));
            using (code.Block($"{ReaderEmitter.Signature(union)} => reader.FindCase({Literals.Of(union.Key)}, {tags}) switch", close: "};"))
            {
                for (int i = 0; i < union.Cases.Count; i++)
                {
                    code.Line($"{(i < union.Cases.Count - 1 ? Literals.Of(i) : "_")} => reader.Read<{union.Cases[i].Record}>(),");
                }
            }
        }
    }
}
