/** Words that names are often made of, chosen by a model. None of them is taken for a slip of another word. */
export const USUAL_WORDS = new Set(
  `abbr able about account acme action active add address admin ads after age agent album alert alias align
  all alt amount anchor angle any app apple apply area arg array arrow art article aside ask async attach
  attr audio author auto avatar award axis baby back bad badge bag bake ball band bang bank banner bar bare
  base basket batch bath beach beam bean bear beat beer before begin bell belt bench best bet beta big bike
  bill bin bind bio bird birth bit black blank blend blob block blog blue blur board boat body bold bolt
  bond bone bonus book boost boot border borrow both bottom bound bowl box brain branch brand bread break
  brick bridge brief bring broad brown brush btn bucket budget build bulk bullet bump bundle burn busy
  button buy byte cable cache cafe cake calc call camp can cancel candy canvas cap caption car card care
  carry cart case cash cast cat catch category cause cell cent center centre cert chain chair change
  chapter char charge chart chat cheap check chef chief child chip choice chunk cite city claim class clean
  clear click client clip clock clone close cloud club coach coast coat code coffee coin col cold color
  colour column combo comic comment common company complete config const contact content context contract
  control cook cookie cool copy core corner cost count counter country county course court cover craft
  crate create credit crew crop cross crowd crumb css cure current curve custom cut cycle daily dance dark
  dash data date day dead deal debug deck deep default defer delay delta demo deny deploy dept depth desc
  description design desk dest detail dev dial dialog dice dict diet diff dine dir direct disable disc dish
  disk display dist div doc dock dog dollar domain done door dose dot double down draft drag draw dream
  dress drink drive drop dual due dump dust duty each earn earth ease east echo edge edit effect elem else
  email embed emit emoji empty enable end enter entry enum env equal error eval even event exam exec exit
  expand expert expire export ext extra face fact fade fail fair fake fall false fame faq fare farm fast
  fault fax feat feature fee feed feel fetch field fight figure file fill film filter final find fine fire
  firm first fish fit five fix flag flash flat fleet flex flip float floor flow fluid focus fold folder
  font food foot footer for force fork form format fort forum found four frame free fresh friend from front
  fruit fuel full func fund gain gallery game gap garden gate gauge gear gender genre geo get ghost gif
  gift girl gist give glass global globe glow goal gold golf good grade grain grand grant graph grass gray
  great green grey grid grill grip gross ground group grow guard guest guide gulp gutter hair half hall
  hand handle hang happy hard hash head header heading health hear heart heat heavy height help here hero
  hidden hide high hill hint hire hit hobby hold hole home hook horse host hot hotel hour house hover href
  html human hunt ico icon idea ident idle image img impact import indent index info init inline inner
  input insert inset intro invert invite iron issue item jazz jest job join jpg json jump just keep key
  kick kill kind king kitchen label lake lamp land lane lang large last lat late layer layout lazy lead
  leader leaf lean learn lease leave left legal legend length lens less lesson letter level life lift light
  like lime limit line link lint liquid list listen lite live lng load loan lobby local locale lock log
  login logo lon long look loop loose lose loss lost loud love low luck lunch macro made magic mail main
  make male mall manual many map margin mark marker market mask mass master match mate math matter max meal
  meat medal media medium meet member memo menu merge mesh message meta metal meter method micro middle
  mild mile milk mime min mind mine mini minor mint minus miss mobile mock modal mode model module money
  mono month mood moon more most motor motto mount mouse move movie msg much multi music must mute name
  nation native nav near neat neck need nest net new next nice nick night nine node noise nonce none noon
  normal north nose not note notice novel now null num number off offer office offset old once one only
  open option orange order origin other out outer oval over owner pace pack pad page paid pain paint pair
  palm pane panel paper param parent park parse part partner party pass past paste patch path pause pay pdf
  peak peer people perk person phase phone photo phrase pick piece pill pilot pin ping pink pipe pitch
  pixel pizza pkg place plain plan plane plant plate play pledge plot plug plus png poem point poll pool
  port pose post poster pound power prefix prep press prev price pricing pride prime print prior prize prod
  product profile promo proof prop proxy public publisher pull pulse pure push query quest queue quick quiet quiz
  quote race rack radio rail rain raise ramp range rank rare rate rating ratio raw reach react read ready
  real reason recipe record red ref refer region reject rel relay release remote remove render rent repeat
  reply repo report reset resize rest result retry return review rice rich ride right ring rise risk river
  road robot rock role roll roof room root rope rose rough round route row royal rss rule run rush sack
  safe salad sale salon salt same sample sand sass save scale scan scene schema scheme school scope score
  screen script scroll scss seal search season seat second secret section sector seed seek select self sell
  send sense sent seo serial series serve service session set setup shade shadow shake shape share sharp
  sheet shelf shell shift shine ship shirt shoe shop shore short shot show shut sick side sign silver
  simple since sing single sink site size skill skin skip slack slate sleep slice slide slim slot slow slug
  small smart smile snap snow soap social sock soft sold solid solo song soon sort soul sound soup source
  south space spam span spare spark speak spec speed spend spice spin split sport spot spread spring sprite
  square src stack staff stage stake stamp stand star start stat state static status stay steam steel stem
  step stick still stock stone stop store storm story stream street stress strict string strip stripe
  stroke strong stub studio study stuff style sub subject suffix sugar suit suite sum summary super supply
  surf svg swap sweet swim swipe switch symbol sync tab table tag tail take talk tape target task taste tax
  taxi teach team tease tech tel tell tend tent term test text thank theme then thin thing third thread
  three throw thumb tick ticket tide tier tight tile time timer tint tiny tip tire title toast toc today
  todo toggle token toll tone tool tooth top topic total touch tour tower town trace track trade trail
  train trait trap tray treat tree trend trial trick trim trip truck true trust truth tube tune turn tutor
  tweet twin type undo union unique unit until update upper uri url usage use user util valid value variant
  vary vat vendor venue verb verse version vibe vice video view villa viral visa visit vital vite voice
  void volume vote wage wait wake walk wall want ward ware warm warn wash waste watch water wave way weak
  wear weather web week weight well west wheel when where while white whole wide widget width wife wiki
  wild will wind window wine wing winter wire wise wish with wood word work world worth wrap write xml yard
  yarn year yellow yield yoga young youth zero zip zone zoom`.split(/\s+/),
)
