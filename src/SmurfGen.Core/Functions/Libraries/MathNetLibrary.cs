using System.Reflection;

namespace SmurfGen.Core.Functions.Libraries;

/// <summary>The MathNet functions whose running time is known to be bounded, and what each costs.</summary>
internal static class MathNetLibrary
{
    public const string SpecialFunctions = "MathNet.Numerics.SpecialFunctions";
    public const string Trig = "MathNet.Numerics.Trig";

    public static LibraryCall? Resolve(string type, string name, string[] parameters, string title)
    {
        MethodInfo? method = Library.Method(typeof(MathNet.Numerics.Trig).Assembly.GetType(type), name, parameters);
        bool bounded = type == Trig || name is "Erf" or "Erfc" or "ErfInv" or "ErfcInv" or "Gamma" or "GammaLn";
        return method is null || !bounded ? null : LibraryCall.Create(method, title, 40, null, false);
    }
}
