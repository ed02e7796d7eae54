/**
 * One invented person as each app gives them, with the one option that the app needs, if any.
 * Each is Kim Okafor, and the number that should be taken is `phone`.
 */
export const APP_RECORDS = [
  {
    app: 'HubSpot',
    phoneField: 'properties.mobilephone',
    options: { customIdField: 'id' },
    record: (phone) => ({
      id: '90210',
      properties: {
        createdate: '2026-03-02T01:12:09.114Z',
        email: 'kim@example.com',
        fax: '(02) 5550 9999',
        firstname: 'Kim',
        hs_calculated_phone_number: '+61255501234',
        hs_object_id: '90210',
        lastname: 'Okafor',
        mobilephone: phone,
        phone: '(02) 5550 1234',
      },
      createdAt: '2026-03-02T01:12:09.114Z',
      archived: false,
    }),
  },
  {
    app: 'HubSpot, with each value and its history',
    phoneField: 'properties.mobilephone',
    options: { customIdField: 'vid' },
    record: (phone) => ({
      vid: 5151,
      'canonical-vid': 5151,
      properties: {
        firstname: { value: 'Kim', versions: [{ value: 'Kym', timestamp: 1772413929114 }] },
        lastname: { value: 'Okafor' },
        mobilephone: { value: phone, versions: [{ value: '0491 570 006' }] },
      },
      'identity-profiles': [{ vid: 5151, identities: [] }],
    }),
  },
  {
    app: 'Salesforce',
    phoneField: 'MobilePhone',
    options: { customIdField: 'Id' },
    record: (phone) => ({
      attributes: { type: 'Contact', url: '/services/data/v59.0/sobjects/Contact/0035g00000AbCdE' },
      Id: '0035g00000AbCdEAAV',
      FirstName: 'Kim',
      LastName: 'Okafor',
      Name: 'Kim Okafor',
      Phone: '(02) 5550 1234',
      Fax: '(02) 5550 9999',
      MobilePhone: phone,
      HomePhone: null,
      AssistantPhone: '0491 570 006',
      Owner: { FirstName: 'Sal', MobilePhone: '0491 570 110' },
      DoNotCall: false,
    }),
  },
  {
    app: 'Pipedrive',
    phoneField: 'phone',
    options: { customIdField: 'id' },
    record: (phone) => ({
      id: 77,
      owner_id: { id: 9, name: 'Sal Seller', value: 9 },
      org_id: { name: 'Okafor Plumbing', value: 3 },
      name: 'Kim Okafor',
      first_name: 'Kim',
      last_name: 'Okafor',
      phone: [
        { label: 'work', value: '(02) 5550 1234', primary: true },
        { label: 'mobile', value: phone, primary: false },
      ],
      email: [{ label: 'work', value: 'kim@example.com', primary: true }],
    }),
  },
  {
    app: 'Mailchimp',
    phoneField: 'merge_fields.PHONE',
    options: { customIdField: 'id' },
    record: (phone) => ({
      id: '4f1c0a7be0d94c6fb1a2c3d4e5f60718',
      email_address: 'kim@example.com',
      status: 'subscribed',
      sms_phone_number: '',
      sms_subscription_status: '',
      merge_fields: { FNAME: 'Kim', LNAME: 'Okafor', ADDRESS: '', PHONE: phone },
      tags: [],
    }),
  },
  {
    app: 'Airtable',
    phoneField: 'fields.Mobile No.',
    options: { customIdField: 'id' },
    record: (phone) => ({
      id: 'recA1b2C3d4E5f6G7',
      createdTime: '2026-03-02T01:12:09.000Z',
      fields: { 'First Name': 'Kim', 'Last Name': ['Okafor'], 'Mobile No.': [phone], VIP: true },
    }),
  },
  {
    app: 'Google Contacts, from its export',
    phoneField: 'Phone 2 - Value',
    record: (phone) => ({
      'Given Name': 'Kim',
      'Family Name': 'Okafor',
      Labels: '* myContacts',
      'Phone 1 - Label': 'Work Fax',
      'Phone 1 - Value': '0491 570 006',
      'Phone 2 - Label': 'Mobile',
      'Phone 2 - Value': phone,
      'Phone 3 - Label': '',
      'Phone 3 - Value': '',
    }),
  },
  {
    app: 'Google Contacts, from its API',
    phoneField: 'phoneNumbers',
    options: { customIdField: 'resourceName' },
    record: (phone) => ({
      resourceName: 'people/c4471',
      names: [{ metadata: { primary: true }, familyName: 'Okafor', givenName: 'Kim' }],
      phoneNumbers: [
        { metadata: { primary: true }, value: '(02) 5550 1234', type: 'home' },
        { metadata: {}, value: phone, type: 'mobile', formattedType: 'Mobile' },
      ],
    }),
  },
  {
    app: "Google Contacts, as n8n's node simplifies it",
    phoneField: 'phoneNumbers.mobile',
    options: { customIdField: 'contactId' },
    record: (phone) => ({
      contactId: 'c4472',
      names: { displayName: 'Kim Okafor', familyName: 'Okafor', givenName: 'Kim' },
      phoneNumbers: { workFax: ['0491 570 006'], home: ['(02) 5550 1234'], mobile: [phone] },
    }),
  },
  {
    app: 'Google Sheets',
    phoneField: 'Telephone',
    record: (phone) => ({
      row_number: 2,
      'First name ': 'Kim',
      Surname: 'Okafor',
      Telephone: Number(phone.replace(/\D/g, '')),
      'Emergency contact phone': '0491 570 006',
      Visits: '',
    }),
  },
  {
    app: 'Typeform',
    phoneField: "What's your phone number?",
    record: (phone) => ({
      'What is your first name?': 'Kim',
      'What is your last name?': 'Okafor',
      "What's your phone number?": phone,
      'How did you hear of us?': 'A friend',
    }),
  },
  {
    app: 'Typeform, by webhook',
    phoneField: 'body.form_response.answers[2].phone_number',
    record: (phone) => ({
      headers: { 'content-type': 'application/json' },
      query: {},
      body: {
        event_type: 'form_response',
        form_response: {
          token: 'a3a12ec67a1365927098a606107fac15',
          answers: [
            { type: 'text', text: 'Kim', field: { id: 'Ab1', ref: 'first_name' } },
            { type: 'text', text: 'Okafor', field: { id: 'Ab2', ref: 'last_name' } },
            { type: 'phone_number', phone_number: phone, field: { id: 'Ab3', ref: 'mobile' } },
          ],
        },
      },
    }),
  },
  {
    app: 'Jotform',
    phoneField: 'q5_phoneNumber',
    record: (phone) => ({
      q3_name: { first: 'Kim', last: 'Okafor' },
      q4_email: 'kim@example.com',
      q5_phoneNumber: { area: phone.slice(0, 4), phone: phone.slice(4) },
      event_id: '1772413929114_2609',
    }),
  },
  {
    app: "n8n's form",
    phoneField: 'Your mobile number',
    record: (phone) => ({
      'Your first name': 'Kim',
      'Last name': 'Okafor',
      'Your mobile number': phone,
      submittedAt: '2026-03-02T12:12:09.114+11:00',
      formMode: 'production',
    }),
  },
];
