using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Functions.Requirements;

namespace SmurfGen.Generator.Signatures;

/// <summary>Finds where a setting is written.</summary>
internal static class SettingLocations
{
    public static Location Of(IMethodSymbol method, Place place)
    {
        AttributeData? approx = Attributes.Find(method.GetAttributes(), Attributes.Approx);
        AttributeData? holder = place.Setting switch
        {
            Setting.Domain => OnParameter(Attributes.Range),
            Setting.InputStates => OnParameter(Attributes.States),
            Setting.Segments => OnParameter(Attributes.Segments),
            Setting.InputFormat => OnParameter(Attributes.Format),
            Setting.OutputRange => Attributes.Find(Signature.AttributesOfResult(method, place.Index), Attributes.Range),
            Setting.OutputFormat =>
                Attributes.Find(Signature.AttributesOfResult(method, place.Index), Attributes.Format),
            Setting.Wraps => Attributes.Find(method.GetReturnTypeAttributes(), Attributes.Wraps),
            Setting.Exact => Attributes.All(method.GetAttributes(), Attributes.Exact).ElementAtOrDefault(place.Index),
            _ => null,
        };
        if (holder is null)
        {
            return approx?.Where(place.Setting.ToString()) ?? method.Locations[0];
        }

        // Numbers written out one by one can each be pointed at and fixed; those inside an array are not followed.
        SeparatedSyntaxList<AttributeArgumentSyntax> written = holder.Arguments();
        return place.Item is { } item && item < written.Count
            && written.All(argument => argument.Expression.GetLastToken().Text is not ("}" or "]"))
            ? written[item].Expression.GetLocation()
            : holder.Where();

        AttributeData? OnParameter(string name)
        {
            int parameter = Signature.Parameters(method).TakeWhile(before => !before.Holds(place.Index)).Count();
            return Attributes.Find(Signature.InputsOf(method)[parameter].GetAttributes(), name);
        }
    }
}
